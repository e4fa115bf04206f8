package dev.varve.writedown;

import dev.varve.catalog.Change;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.catalog.Span;
import dev.varve.catalog.StoredSegment;
import dev.varve.segment.Summary;
import java.util.ArrayList;
import java.util.List;

/** A written segment, committed or not, and the positions of the changes that it holds. */
record Piece(Place place, Summary summary, long first, long last) {
    static Piece of(StoredSegment segment) {
        return new Piece(
                segment.place(),
                segment.summary(),
                segment.span().first(),
                segment.span().last());
    }

    /** The changes that replace some segments of a partition by some pieces, given oldest first. */
    static List<Change> replace(Partition partition, List<StoredSegment> old, List<Piece> pieces) {
        List<Change> changes = new ArrayList<>();
        old.forEach(segment -> changes.add(new Change.RemoveSegment(partition, segment.place())));
        for (int part = 0; part < pieces.size(); part++) {
            Piece piece = pieces.get(part);
            Span span = new Span(piece.first, piece.last, part);
            changes.add(new Change.AddSegment(new StoredSegment(partition, piece.place, span, piece.summary)));
        }
        return changes;
    }
}
