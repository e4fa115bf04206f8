package dev.varve.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The digests that every JDK has. */
public final class Digests {
    private Digests() {}

    /** What both clouds check an upload against. */
    public static byte[] md5(byte[] bytes, int length) {
        MessageDigest md5 = digest("MD5");
        md5.update(bytes, 0, length);
        return md5.digest();
    }

    /** 32 hexadecimal digits that stand for any text in a file's name. */
    static String label(String text) {
        return HexFormat.of().formatHex(digest("SHA-256").digest(text.getBytes(UTF_8)), 0, 16);
    }

    private static MessageDigest digest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
