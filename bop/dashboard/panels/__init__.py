"""What pages are made of, with a folder for each page that needs one."""
