package dev.varve.assembly;

/** Why a text cannot be what its key needs. The message follows the quoted text, and must not repeat it. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    Refusal(String predicate) {
        super(predicate, null, false, false);
    }
}
