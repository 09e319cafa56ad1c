"""An Index Method (AIM): the relative fishing mortality at which a stock replaces itself."""
