package dev.varve.assembly;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.objects.remote.Refusal.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Every error in an assembly. The message adds the warnings, since a misspelt key often explains a missing one. */
public final class InvalidAssembly extends Fault {
    private static final long serialVersionUID = 1;

    private final List<String> problems;

    InvalidAssembly(List<String> problems, List<String> warnings) {
        super(Kind.ASSEMBLY, message(problems, warnings));
        this.problems = problems;
    }

    /** An error after which nothing more can be read. */
    static InvalidAssembly at(Place place, String message) {
        return new InvalidAssembly(List.of(place.tell(message)), List.of());
    }

    static InvalidAssembly unreadable(Path path, IOException cause) {
        return at(Place.NOWHERE, String.valueOf(Fault.io("read", path, cause).getMessage()));
    }

    public List<String> problems() {
        return problems;
    }

    private static String message(List<String> problems, List<String> warnings) {
        if (problems.size() == 1 && warnings.isEmpty()) {
            return problems.get(0);
        }
        StringBuilder message = new StringBuilder("the assembly has " + Spelling.counted(problems.size(), "error"));
        problems.forEach(problem -> message.append("\n  ").append(problem));
        if (!warnings.isEmpty()) {
            message.append("\nand ").append(Spelling.counted(warnings.size(), "warning"));
            warnings.forEach(warning -> message.append("\n  ").append(warning));
        }
        return message.toString();
    }
}
