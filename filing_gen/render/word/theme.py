"""The theme, which puts the filing's colors and font in Word's menus and gives a chart its type."""

from docx.oxml.ns import nsdecls

from filing_gen.document.chart import SERIES_COLORS

from .styles import FONT, INK, TINT

_COLORS = {
    "dk1": "000000",
    "lt1": "FFFFFF",
    "dk2": INK,
    "lt2": TINT,
    **{f"accent{number}": color[1:].upper() for number, color in enumerate(SERIES_COLORS[:6], 1)},
    "hlink": INK,
    "folHlink": INK,
}
_PALETTE = "".join(f'<a:{name}><a:srgbClr val="{color}"/></a:{name}>' for name, color in _COLORS.items())
_FACE = f'<a:latin typeface="{FONT}"/><a:ea typeface=""/><a:cs typeface=""/>'
_FILL = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'
_LINE, _EFFECT = f'<a:ln w="9525">{_FILL}</a:ln>', "<a:effectStyle><a:effectLst/></a:effectStyle>"

THEME = (
    f'<a:theme {nsdecls("a")} name="Filing"><a:themeElements><a:clrScheme name="Filing">{_PALETTE}</a:clrScheme>'
    f'<a:fontScheme name="Filing"><a:majorFont>{_FACE}</a:majorFont><a:minorFont>{_FACE}</a:minorFont></a:fontScheme>'
    f'<a:fmtScheme name="Filing"><a:fillStyleLst>{_FILL * 3}</a:fillStyleLst><a:lnStyleLst>{_LINE * 3}</a:lnStyleLst>'
    f"<a:effectStyleLst>{_EFFECT * 3}</a:effectStyleLst><a:bgFillStyleLst>{_FILL * 3}</a:bgFillStyleLst></a:fmtScheme>"
    "</a:themeElements></a:theme>"
)
