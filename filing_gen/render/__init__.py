"""An outline as a PDF, a workbook or figures.json. Knows no line of business."""
