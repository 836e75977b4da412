"""The colours of sheets and charts. Chart colours stay distinct for colour-blind readers."""

NAVY, WHITE, GREY, PALE_GREY = "1F4E79", "FFFFFF", "595959", "F2F2F2"
LINK = "0563C1"
INPUT_FILL, INPUT_TEXT = "FFF9E5", "0000C0"
BLUE, SKY, PALE_BLUE = "0072B2", "56B4E9", "CFE5F3"
RED, ORANGE, GREEN, PURPLE, BLACK = "D55E00", "E69F00", "009E73", "CC79A7", "000000"
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, BLACK)
STATUS_FILLS = {"Red": "DB5540", "Amber": "F0A830", "Green": "C4E8C2"}  # dark, middle and light when printed in grey
CATEGORY_FILLS = {"VU": "FFF2CC", "EN": "F8CBAD", "CR": "F1948A"}


def series_colour(index: int) -> str:
    return SERIES[index % len(SERIES)]


def heat(share: float) -> str:
    """From white at 0 to red at 1, in ten steps, all light enough for black text."""
    step = round(share * 10) / 10
    return "".join(f"{round(255 - step * (255 - full)):02X}" for full in (0xE8, 0x6A, 0x4F))
