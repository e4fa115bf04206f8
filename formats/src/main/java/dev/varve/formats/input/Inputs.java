package dev.varve.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the files that some paths stand for. */
public final class Inputs {
    public static final Path STANDARD_INPUT = Path.of("-");

    private static final Logger LOG = LoggerFactory.getLogger(Inputs.class);

    /** What file managers and jobs leave beside the data. */
    private static final Pattern LITTER = Pattern.compile(
            "(?is)\\..*|__MACOSX|_SUCCESS|_(common_)?metadata|_(started|committed)_\\d+|Thumbs\\.db|desktop\\.ini|~\\$.*");

    private static final Pattern NOT_DATA = Pattern.compile(
            "(?is)_temporary|(readme|licen[cs]e)(\\..*)?|.*\\.(md|pdf|html|ya?ml|md5|sha\\d+|checksum|crc)");

    /** In these, a log says which of the files count. */
    private static final Pattern TABLE_FORMAT = Pattern.compile("(?s)_delta_log|v?\\d.*\\.metadata\\.json");

    private static final Pattern PARTITION = Pattern.compile("(?s)([^=]+)=(.*)");
    private static final Pattern ESCAPE = Pattern.compile("(?:%\\p{XDigit}{2})+");

    /** Varve's own object tiers repeat the partition column's date under this name. */
    private static final String OWN_DATE = "prtn_date";

    private Inputs() {}

    /** Checks them all, so that a slip in the last name does not show only after an hour of reading. */
    public static List<Input> of(List<Path> paths, InputStream standardInput) {
        if (Collections.frequency(paths, STANDARD_INPUT) > 1) {
            throw Fault.request("standard input (-) can be read only once");
        }
        List<Input> found = new ArrayList<>();
        for (Path path : paths) {
            int before = found.size();
            if (path.equals(STANDARD_INPUT)) {
                found.add(Input.ofStream("standard input", standardInput));
            } else {
                add(path, List.of(), Map.of(), found);
            }
            if (found.size() == before) {
                throw Fault.input("there are no data files in " + path);
            }
        }
        return found;
    }

    /** Whether to read a file or folder that was found in a folder or an archive. */
    static boolean isWanted(String name, String place) {
        if (TABLE_FORMAT.matcher(name).matches()) {
            throw Fault.input(
                    place
                            + " belongs to a Delta or Iceberg table, whose files may hold deleted rows; export the table first");
        }
        if (NOT_DATA.matcher(name).matches()) {
            LOG.warn("{} is left out, since its name is not that of data", Visible.escape(place));
            return false;
        }
        return !LITTER.matcher(name).matches();
    }

    /** Adds what a folder's name says, where it is one of those that Hive and Spark make. */
    static Map<String, String> within(Map<String, String> constants, String folder) {
        Matcher partition = PARTITION.matcher(folder);
        if (!partition.matches() || partition.group(1).equals(OWN_DATE)) {
            return constants;
        }
        Map<String, String> more = new LinkedHashMap<>(constants);
        String value = unescape(partition.group(2));
        more.put(unescape(partition.group(1)), value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : value);
        return more;
    }

    private static void add(Path path, List<Path> parents, Map<String, String> constants, List<Input> found) {
        try {
            path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
            if (!Files.isDirectory(path)) {
                boolean regular = Files.isRegularFile(path);
                found.add(new Input(
                        path.toString(),
                        () -> Files.newInputStream(path),
                        regular ? path : null,
                        regular ? Files.size(path) : 0,
                        constants,
                        !parents.isEmpty()));
                return;
            }
            if (parents.contains(path.toRealPath())) {
                throw Fault.input(path + " links to a folder that holds it");
            }
            List<Path> above = Stream.concat(parents.stream(), Stream.of(path.toRealPath()))
                    .toList();
            Map<String, String> inside =
                    parents.isEmpty() ? constants : within(constants, String.valueOf(path.getFileName()));
            try (Stream<Path> children = Files.list(path)) {
                children.sorted()
                        .filter(child -> isWanted(String.valueOf(child.getFileName()), child.toString()))
                        .forEach(child -> add(child, above, inside, found));
            }
        } catch (IOException e) {
            throw Fault.io("read", path, e);
        }
    }

    private static String unescape(String name) {
        return ESCAPE.matcher(name)
                .replaceAll(escape -> Matcher.quoteReplacement(URLDecoder.decode(escape.group(), UTF_8)));
    }
}
