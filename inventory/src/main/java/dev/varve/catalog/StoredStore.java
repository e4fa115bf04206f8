package dev.varve.catalog;

import java.util.UUID;

/**
 * A folder, or a prefix in a bucket, that the database uses. It is found again by its stamp, so it may be moved and its
 * tier renamed.
 *
 * @param role what it last served as, for messages
 * @param location where it last was
 */
public record StoredStore(UUID id, String role, String location, boolean holdsObjects, Claim claim) {
    public StoredStore with(Claim newer) {
        return new StoredStore(id, role, location, holdsObjects, newer);
    }
}
