"""Layouts, and Plotly figures from data. Nothing here touches Streamlit."""
