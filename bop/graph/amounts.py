"""Numbers as people type them: 52,300 or 52,3 or $12 or 52.3 kg."""

import pandas as pd

_CURRENCIES = "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL"
_AMOUNT = (
    rf"^(?P<sign>[-+]?)\s*(?P<currency>(?:[%$€£¥₹]|(?:US|[ACR])\$|{_CURRENCIES})?)\s*"
    r"(?P<number>[-+]?[.,]?[0-9](?:[0-9.,'’ ]*[0-9])?\.?)(?P<power>(?:[eE][-+]?[0-9]+)?)"
    r"\s*(?P<unit>(?:[%‰°$€£¥₹]|[^\W\d_])(?:[^\W\d_]|[/°. ]){0,14}[23]?)?$"
)


def split_amounts(text: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Each cell's number and unit, both missing if it is no amount. A bare number has the unit "".

    The decimal mark is the one with which more cells are numbers, and the point if that is a tie.
    """
    codes, cells = pd.factorize(text)
    plain = pd.Series([" ".join(cell.replace("−", "-").split()) for cell in cells], dtype=object)
    parts = plain.str.extract(_AMOUNT).fillna("")
    numbers = max((_numbers(parts, *marks) for marks in (".,", ",.")), key=pd.Series.count)
    units = (parts["currency"] + parts["unit"]).str.lower().str.replace(r"(?<=\w\w)s?\.?$", "", regex=True)
    return numbers.reindex(codes).set_axis(text.index), units.where(numbers.notna()).reindex(codes).set_axis(
        text.index
    )


def _numbers(parts: pd.DataFrame, decimal: str, group: str) -> pd.Series:
    between = f"[{group}'’ ]"
    whole = rf"(?:[1-9]\d{{0,2}}(?:{between}\d{{2,3}})*{between}\d{{3}}|\d*)"
    fits = parts["number"].str.fullmatch(rf"[-+]?{whole}(?:[{decimal}]\d*)?")
    digits = parts["number"].str.replace(between, "", regex=True).str.replace(decimal, ".")
    return pd.to_numeric((parts["sign"] + digits + parts["power"]).where(fits), errors="coerce").astype(float)
