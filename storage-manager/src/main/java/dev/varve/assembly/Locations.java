package dev.varve.assembly;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.policy.Store;
import dev.varve.policy.Store.Service;
import java.net.URLDecoder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns paths and URIs into stores. It works on names alone, and never looks at a disk. */
final class Locations {
    private static final Pattern URI = Pattern.compile("(?s)([A-Za-z][A-Za-z0-9+.-]+):(/.*)");
    /** What would pass for a relative path, but was not meant as one: a broken URI, a q handle, curly quotes. */
    private static final Pattern MISTYPED = Pattern.compile("(?i)^$|://|^(s3|ms|az|gs|file)(:|//)|^[:`\\p{Pi}]");

    private static final Pattern BUCKET = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]*");
    private static final Pattern DRIVE = Pattern.compile("(?s)[A-Za-z]:[/\\\\].*");

    private final Path base;
    private final @Nullable Path root;

    /**
     * @param base what relative paths start from
     * @param root the folder to put every location under, if any
     */
    Locations(Path base, @Nullable Path root) {
        this.base = base.toAbsolutePath().normalize();
        this.root = root == null ? null : root.toAbsolutePath().normalize();
    }

    /** @throws Refusal if the text names no store that Varve can use */
    Store store(String text) {
        String trimmed = text.replaceAll("^[\\h\\v]+|(?<![\\h\\v])[\\h\\v]+$", "");
        Matcher uri = URI.matcher(trimmed);
        if (!uri.matches()) {
            if (MISTYPED.matcher(trimmed).find()) {
                throw new Refusal("is neither a path nor a URI; write one such as /data/hdb or s3://bucket/prefix");
            }
            return local(trimmed);
        }
        String rest = uri.group(2);
        return switch (uri.group(1).toLowerCase(Locale.ROOT)) {
            case "file" -> local(filePath(rest));
            case "s3" -> remote(Service.S3, rest);
            case "ms", "az" -> remote(Service.AZURE, rest);
            default -> throw new Refusal("is not a store that Varve has; use a path, file://, s3://, ms:// or az://");
        };
    }

    /** @throws Refusal if the text names anything but a local folder */
    Store.Local folder(String text) {
        if (store(text) instanceof Store.Local local) {
            return local;
        }
        throw new Refusal("must be a local folder; an object store can be the 'store' of a later date tier");
    }

    /** An object's key, without leading, trailing or doubled slashes. */
    static String key(String text) {
        List<String> steps = Arrays.stream(text.split("/", -1))
                .filter(step -> !step.isEmpty())
                .toList();
        if (steps.contains("..") || steps.contains(".") || text.contains("\\") || text.contains("\0")) {
            throw new Refusal("is not a plain key; write it from the bucket's root, without '.', '..' or backslashes");
        }
        return String.join("/", steps);
    }

    static Store child(Store parent, String name) {
        if (parent instanceof Store.Remote remote) {
            return new Store.Remote(remote.service(), remote.bucket(), remote.key(name));
        }
        return parent instanceof Store.Local local
                ? new Store.Local(local.path().resolve(name))
                : parent;
    }

    /** A folder as the object store that it plays on an object mount. */
    static Store asObjectStore(Store store) {
        return store instanceof Store.Local local
                ? new Store.Remote(Service.FILE, local.path().toString(), "")
                : store;
    }

    /** The folder that holds a store's files, if they are on this machine. */
    static Optional<Path> folderOf(Store store) {
        if (store instanceof Store.Remote remote && remote.service() == Service.FILE) {
            return Optional.of(Path.of(remote.bucket(), remote.prefix()));
        }
        return store instanceof Store.Local local ? Optional.of(local.path()) : Optional.empty();
    }

    /** People write {@code file://db/hdb} for a relative path, so only {@code localhost} is taken for a host. */
    private static String filePath(String afterScheme) {
        if (afterScheme.matches("(?s)//[^/]*@.*")) {
            throw new Refusal("names a user and a host; mount the share, and write file:///path");
        }
        String path = afterScheme.replaceFirst("^//(localhost(?=/))?", "").replaceFirst("^/(?=[A-Za-z]:/)", "");
        try {
            return URLDecoder.decode(path.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException percentSignIsLiteral) {
            return path;
        }
    }

    private Store.Local local(String text) {
        if (text.equals("~") || text.startsWith("~/")) {
            throw new Refusal("starts with ~, which only a shell expands; write ${HOME}");
        }
        Path path = path(text).normalize();
        if (DRIVE.matcher(text).matches() && !path.isAbsolute()) {
            throw new Refusal("is a Windows path; write a path of this machine");
        }
        Path absolute = base.resolve(path).normalize();
        if (root == null) {
            return new Store.Local(absolute);
        }
        Path inside = root.resolve(path.isAbsolute() || path.startsWith("..") ? withoutRoot(absolute) : path);
        return new Store.Local(inside.normalize());
    }

    private static Path withoutRoot(Path absolute) {
        return absolute.getNameCount() == 0 ? Path.of("") : absolute.subpath(0, absolute.getNameCount());
    }

    private static Path path(String text) {
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new Refusal("is not a path on this machine (" + e.getReason() + "); use other characters");
        }
    }

    private Store remote(Service service, String afterScheme) {
        String[] parts = afterScheme.replaceFirst("^//", "").split("/", 2);
        if (afterScheme.contains("?")
                || (afterScheme.contains("@") && !BUCKET.matcher(parts[0]).matches())) {
            throw new Refusal("holds credentials or options; remove them, and give them in the environment");
        }
        if (!BUCKET.matcher(parts[0]).matches()) {
            throw new Refusal("names no bucket; write " + service.scheme() + "://bucket/prefix");
        }
        String prefix = parts.length == 1 ? "" : key(parts[1]);
        if (root == null) {
            return new Store.Remote(service, parts[0], prefix);
        }
        Path standIn = root.resolve(service.scheme()).resolve(parts[0]);
        return new Store.Remote(
                Service.FILE, standIn.toString(), path(prefix).toString().replace('\\', '/'));
    }
}
