package dev.varve.catalog;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.fault.Fault;
import dev.varve.segment.Summary;
import dev.varve.vector.Column;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * One record of the catalog's log, in the forms that {@link Encoder} writes.
 *
 * <pre>
 * commit    = version (int64) | list(change)
 * change    = 1 | id: int32 | name | list(id: int32 | name | type) | next column id: int32 | partitioned: flag
 *                 | time column: int32 | list(key column: int32)
 *           = 2 | store: uuid | role | location | holds objects: flag | earlier token: int64 | token: int64
 *           = 3 | partition | place | first: int64 | last: int64 | part: int32
 *                 | rows: int32 | bytes: int64 | min time: int64 | max time: int64 | checksum: int32
 *                 | format | start: int64 | length: int32 | checksum: int32 | object checksum: int32
 *           = 4 | partition | place
 *           = 5 | place | since: int64 | unlisted at: int64
 *           = 6 | place
 *           = 7 | source | position: int64
 *           = 8 | counter | value: int64
 *           = 9 | date: int32 | due since: int64
 *           = 10 | date: int32
 *           = 11 | table: int32
 *           = 12 | id | position: int64
 *           = 13 | id
 *           = 14 | backup: uuid | location | version: int64 | next segment: int64
 *           = 15 | backup: uuid
 * partition = table: int32 | date: int32
 * place     = store: uuid | path
 * </pre>
 */
record Commit(long version, List<Change> changes) {
    private static final int PUT_TABLE = 1;
    private static final int PUT_STORE = 2;
    private static final int ADD_SEGMENT = 3;
    private static final int REMOVE_SEGMENT = 4;
    private static final int ADD_GARBAGE = 5;
    private static final int REMOVE_GARBAGE = 6;
    private static final int SET_SOURCE = 7;
    private static final int SET_COUNTER = 8;
    private static final int SET_DUE = 9;
    private static final int CLEAR_DUE = 10;
    private static final int REMOVE_TABLE = 11;
    private static final int ADD_LOAD = 12;
    private static final int REMOVE_LOAD = 13;
    private static final int PUT_BACKUP = 14;
    private static final int REMOVE_BACKUP = 15;

    Encoder encode(Encoder out) {
        return out.int64(version).list(changes, change -> encode(change, out));
    }

    ByteBuffer encode() {
        return encode(new Encoder()).bytes();
    }

    static Commit decode(Object file, ByteBuffer payload) {
        return decode(file, new Decoder(file, payload));
    }

    static Commit decode(Object file, Decoder in) {
        return new Commit(in.int64(), in.list(() -> change(file, in)));
    }

    private static void encode(Change change, Encoder out) {
        if (change instanceof Change.PutTable put) {
            StoredTable table = put.table();
            out.int8(PUT_TABLE).int32(table.id()).text(table.name());
            out.list(table.columns(), column -> column.encode(out));
            out.int32(table.nextColumnId()).flag(table.partitioned()).int32(table.timeColumn());
            out.list(table.keys(), out::int32);
        } else if (change instanceof Change.PutStore put) {
            out.int8(PUT_STORE)
                    .uuid(put.store().id())
                    .text(put.store().role())
                    .text(put.store().location())
                    .flag(put.store().holdsObjects());
            out.int64(put.store().claim().earlier()).int64(put.store().claim().token());
        } else if (change instanceof Change.AddSegment add) {
            Span span = add.segment().span();

            encode(add.segment().partition(), out.int8(ADD_SEGMENT));
            encode(add.segment().place(), out);
            out.int64(span.first()).int64(span.last()).int32(span.part());
            add.segment().summary().encode(out);
        } else if (change instanceof Change.RemoveSegment remove) {
            encode(remove.partition(), out.int8(REMOVE_SEGMENT));
            encode(remove.place(), out);
        } else if (change instanceof Change.AddGarbage add) {
            encode(add.place(), out.int8(ADD_GARBAGE));
            out.int64(add.garbage().since()).int64(add.garbage().unlistedAt());
        } else if (change instanceof Change.RemoveGarbage remove) {
            encode(remove.place(), out.int8(REMOVE_GARBAGE));
        } else if (change instanceof Change.SetSource set) {
            out.int8(SET_SOURCE).text(set.source()).int64(set.position());
        } else if (change instanceof Change.SetDue set) {
            out.int8(SET_DUE).int32(set.date()).int64(set.since());
        } else if (change instanceof Change.ClearDue clear) {
            out.int8(CLEAR_DUE).int32(clear.date());
        } else if (change instanceof Change.RemoveTable remove) {
            out.int8(REMOVE_TABLE).int32(remove.table());
        } else if (change instanceof Change.AddLoad add) {
            out.int8(ADD_LOAD).text(add.id()).int64(add.position());
        } else if (change instanceof Change.RemoveLoad remove) {
            out.int8(REMOVE_LOAD).text(remove.id());
        } else if (change instanceof Change.PutBackup put) {
            out.int8(PUT_BACKUP).uuid(put.backup().id()).text(put.backup().location());
            out.int64(put.backup().version()).int64(put.backup().nextSegment());
        } else if (change instanceof Change.RemoveBackup remove) {
            out.int8(REMOVE_BACKUP).uuid(remove.id());
        } else {
            Change.SetCounter set = (Change.SetCounter) change;
            out.int8(SET_COUNTER).text(set.counter().name()).int64(set.value());
        }
    }

    private static void encode(Partition partition, Encoder out) {
        out.int32(partition.table()).int32(partition.date());
    }

    private static void encode(Place place, Encoder out) {
        out.uuid(place.store()).text(place.path());
    }

    private static Change change(Object file, Decoder in) {
        int tag = in.int8();
        return switch (tag) {
            case PUT_TABLE ->
                new Change.PutTable(new StoredTable(
                        in.int32(),
                        in.text(),
                        in.list(() -> Column.decode(in)),
                        in.int32(),
                        in.flag(),
                        in.int32(),
                        in.list(in::int32)));
            case PUT_STORE ->
                new Change.PutStore(
                        new StoredStore(in.uuid(), in.text(), in.text(), in.flag(), new Claim(in.int64(), in.int64())));
            case ADD_SEGMENT ->
                new Change.AddSegment(new StoredSegment(
                        partition(in), place(in), new Span(in.int64(), in.int64(), in.int32()), Summary.decode(in)));
            case REMOVE_SEGMENT -> new Change.RemoveSegment(partition(in), place(in));
            case ADD_GARBAGE -> new Change.AddGarbage(place(in), new Garbage(in.int64(), in.int64()));
            case REMOVE_GARBAGE -> new Change.RemoveGarbage(place(in));
            case SET_SOURCE -> new Change.SetSource(in.text(), in.int64());
            case SET_COUNTER -> new Change.SetCounter(Counter.valueOf(in.text()), in.int64());
            case SET_DUE -> new Change.SetDue(in.int32(), in.int64());
            case CLEAR_DUE -> new Change.ClearDue(in.int32());
            case REMOVE_TABLE -> new Change.RemoveTable(in.int32());
            case ADD_LOAD -> new Change.AddLoad(in.text(), in.int64());
            case REMOVE_LOAD -> new Change.RemoveLoad(in.text());
            case PUT_BACKUP -> new Change.PutBackup(new StoredBackup(in.uuid(), in.text(), in.int64(), in.int64()));
            case REMOVE_BACKUP -> new Change.RemoveBackup(in.uuid());
            default -> throw Fault.corrupt(file, "it has a change of the unknown kind " + tag);
        };
    }

    private static Partition partition(Decoder in) {
        return new Partition(in.int32(), in.int32());
    }

    private static Place place(Decoder in) {
        return new Place(in.uuid(), in.text());
    }
}
