"""The reports that the templates credit."""

RISK_REPORT = (
    "Cox-Rogers, Hume, Shortreed and Spilsted. 2010. A risk assessment model for Skeena River sockeye "
    "salmon. Can. Manuscr. Rep. Fish. Aquat. Sci. 2920."
)
BODTKER = "Bodtker. 2001. Precautionary reference points for Fraser River sockeye salmon. SFU research project 279."
MORICE_MEMO = "Cox-Rogers. 2001. Assessment update for Morice-Nanika sockeye. Fisheries and Oceans Canada memorandum."
WOOD = "Wood et al. 1998. Sockeye salmon production in Babine Lake. Can. Tech. Rep. Fish. Aquat. Sci. 2241."
SAWADA = "Sawada, Holtby and Finnegan. 2003. Forecast for northern British Columbia coho. CSAS Res. Doc. 2003/064."
