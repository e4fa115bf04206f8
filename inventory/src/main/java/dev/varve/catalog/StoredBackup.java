package dev.varve.catalog;

import java.util.UUID;

/**
 * A snapshot that a user has taken. It has its own local files, and needs the objects of its version kept.
 *
 * @param nextSegment no segment of its version has this number or a later one
 */
public record StoredBackup(UUID id, String location, long version, long nextSegment) {
    public boolean mayNeed(Place object, Garbage garbage) {
        return garbage.since() > version && object.segment() < nextSegment;
    }
}
