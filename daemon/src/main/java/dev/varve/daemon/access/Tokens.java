package dev.varve.daemon.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Fixed tokens, by their digests, so that the time of a look-up says nothing of them. */
record Tokens(Map<String, Set<Role>> rolesByDigest) {
    private static final Pattern ENTRY = Pattern.compile("([a-z+]+)\\s*[:\\s]\\s*([\\w.~+/=-]{16,})");

    /** Entries such as {@code read+write:TOKEN}, with commas or line breaks between. No message quotes one. */
    static Tokens parse(String source, String text, Consumer<Fault> onWrongEntry) {
        Map<String, Set<Role>> roles = new HashMap<>();
        List<String> entries = text.lines()
                .map(String::strip)
                .filter(line -> !line.startsWith("#"))
                .flatMap(line -> Stream.of(line.split(",", -1)))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .toList();
        for (int index = 0; index < entries.size(); index++) {
            Matcher entry = ENTRY.matcher(entries.get(index));
            List<Optional<Role>> named = entry.matches()
                    ? Stream.of(entry.group(1).split("\\+", -1))
                            .map(Role::named)
                            .toList()
                    : List.of(Optional.empty());
            if (named.contains(Optional.empty())) {
                onWrongEntry.accept(Fault.request(source + ": entry " + (index + 1)
                        + " is not ROLE:TOKEN, where the role is read, write, read+write or admin,"
                        + " and the token has 16 or more letters, digits or any of . _ ~ + / = -"));
                continue;
            }
            named.forEach(role -> roles.computeIfAbsent(digest(entry.group(2)), key -> EnumSet.noneOf(Role.class))
                    .add(role.orElseThrow()));
        }
        return new Tokens(roles);
    }

    Optional<Set<Role>> rolesOf(String token) {
        return Optional.ofNullable(rolesByDigest.get(digest(token)));
    }

    private static String digest(String token) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
