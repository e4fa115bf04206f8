package dev.varve.assembly;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Says why a file is not YAML, in terms of what its author probably did. It never quotes the line, as the parser's own
 * messages do, because the line may hold a secret.
 */
final class SyntaxAdvice {
    static final String RENDER_TEMPLATE =
            "an unrendered Helm template; render it with 'helm template', or replace each {{ ... }} with its value";

    private static final Pattern TEMPLATE_ACTION = Pattern.compile(
            "\\{\\{-?\\s*(?:[.$(\"]|/\\*|(?:if|range|with|end|include|template|tpl|toYaml|default|required|printf|quote)\\b)");
    private static final Pattern WIDE_SPACE = Pattern.compile("[\\h&&[^ \\t]]");
    private static final Pattern COMMENT = Pattern.compile("(?:^|\\s)#.*");

    private final String file;
    private final String text;

    SyntaxAdvice(String file, String text) {
        this.file = file;
        this.text = text;
    }

    static boolean isTemplate(String text) {
        return TEMPLATE_ACTION.matcher(text).find();
    }

    Place place(Optional<Mark> mark) {
        return new Place(file, mark.map(at -> at.getLine() + 1).orElse(0));
    }

    InvalidAssembly on(YamlEngineException failure) {
        if (failure instanceof ReaderException unprintable) {
            long breaks = text.chars()
                    .takeWhile(c -> c != unprintable.getCodePoint())
                    .filter(c -> c == '\n')
                    .count();
            return on(
                    new Place(file, (int) breaks + 1),
                    "YAML does not allow the control character 0x" + Integer.toHexString(unprintable.getCodePoint())
                            + "; remove it");
        }
        if (!(failure instanceof MarkedYamlEngineException marked)) {
            return on(new Place(file, 0), "not valid YAML 1.2; remove any %YAML directive");
        }
        Place place = place(marked.getProblemMark());
        int start = place(marked.getContextMark()).line();
        if (line(place.line()).contains("\t")) {
            return on(place, "not valid YAML, which does not allow a tab here; use spaces");
        }
        // The parser trips over such a space only on the next line.
        for (int line : List.of(place.line() - 1, place.line())) {
            if (WIDE_SPACE.matcher(line(line)).find()) {
                return on(new Place(file, line), "not valid YAML, and holds a no-break space; use plain spaces");
            }
        }
        return on(
                place,
                "not valid YAML: " + marked.getProblem() + "; check the indentation, quotes and brackets"
                        + (start > 0 && start < place.line() ? " from line " + start + " on" : ""));
    }

    /** The given error, unless the file is a template, which would be its cause. */
    InvalidAssembly on(Place place, String message) {
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            if (isTemplate(COMMENT.matcher(lines.get(i)).replaceFirst(""))) {
                return InvalidAssembly.at(new Place(file, i + 1), "this file is " + RENDER_TEMPLATE);
            }
        }
        return InvalidAssembly.at(place, message);
    }

    private String line(int number) {
        return number < 1 ? "" : text.lines().skip(number - 1).findFirst().orElse("");
    }
}
