"""The paper's objects, each written once over any ring.

Numbers such as (2.49) are those of H. Lundmark and J. Szmigielski, "Degasperis-Procesi peakons
and the discrete cubic string", International Mathematics Research Papers (2005).
"""
