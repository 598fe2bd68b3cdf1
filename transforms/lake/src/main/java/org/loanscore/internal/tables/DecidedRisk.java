package org.loanscore.internal.tables;

import org.loanscore.internal.codec.Doc;
import org.loanscore.predict.ExplainedRisk;

/** A prediction, and what a cut-off makes of it. */
public record DecidedRisk(
    @Doc("The prediction.") ExplainedRisk explained,
    @Doc("approve, or decline if default_probability is above the cut-off.") String decision) {}
