package dev.varve.objects.remote;

import dev.varve.objects.Digests;

/** The first {@code length} bytes of an array, and the checksum against which the service tests them. */
public record Payload(byte[] bytes, int length, byte[] md5) {
    static Payload of(byte[] bytes, int length) {
        return new Payload(bytes, length, Digests.md5(bytes, length));
    }
}
