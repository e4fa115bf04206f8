package dev.varve;

import dev.varve.assembly.InvalidAssembly;
import java.util.List;

/** An assembly that cannot be read or is not valid. It reports every error at once. */
public final class AssemblyException extends VarveException {
    private static final long serialVersionUID = 1;

    private final List<String> problems;

    AssemblyException(InvalidAssembly cause) {
        super(Reason.ASSEMBLY, String.valueOf(cause.getMessage()), cause);
        this.problems = cause.problems();
    }

    /** One line for each error, with its place and a remedy. The wording may change between releases. */
    public List<String> problems() {
        return problems;
    }
}
