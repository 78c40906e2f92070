"""The hypotheses that many claims share, as results show them."""

ORDERED = ("x_1 < ... < x_n",)
PURE = (*ORDERED, "m_k > 0")
SPECTRUM = ("0 < lambda_1 < ... < lambda_n",)
SPECTRAL_DATA = (*SPECTRUM, "b_k > 0")
POSITIVE_STRING = ("l_k > 0", "g_k > 0")
