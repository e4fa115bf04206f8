package dev.varve.assembly;

import dev.varve.fault.Spelling;
import dev.varve.policy.Step;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Tier;

/** Says in the assembly's own terms why a date moves. */
public final class Reasons {
    private Reasons() {}

    public static String of(Step.Cause cause, StoragePolicy policy) {
        Tier tier = cause.tier();
        String full = tier.name() + " would hold more than ";
        return switch (cause.reason()) {
            case TIME ->
                "older than " + Quantities.durationText(policy.ageLimit(tier)) + ", the limit of " + tier.name();
            case SIZE_PCT -> full + tier.retain().sizePct() + "% of its file system";
            case SIZE -> full + Quantities.sizeText(tier.retain().size());
            case ROWS -> full + Spelling.counted(tier.retain().rows(), "row");
            case STRAYED -> "the rows belong in " + tier.name();
            case COMPRESSION -> "the compression of " + tier.name() + " has changed";
        };
    }
}
