package org.loanscore.records;

import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Doc;
import org.loanscore.internal.codec.RecordSchemas;

/** One row that breaks one rule. */
@DefaultSchema(RecordSchemas.class)
public record RuleBreach(
    Origin origin,
    @Doc("The loan's id.") String loanId,
    @Doc("The rule's name.") String rule,
    @Doc("The column that failed its test, if one did.") @Nullable String column,
    @Doc("That column's value.") @Nullable String value,
    @Doc("What the rule asks, in words.") String detail,
    @Doc("Whether the rule rejects the row, or only warns.") boolean rejected) {}
