package dev.varve.spi;

import static java.util.Objects.requireNonNull;

/** Rows of one table: as JSON, as an Arrow stream, or serialised by q. */
public final class Message {
    private final String stream;
    private final long position;
    private final String table;
    private final byte[] content;

    private Message(String stream, long position, String table, byte[] content) {
        this.stream = requireNonNull(stream);
        this.position = position;
        this.table = requireNonNull(table);
        this.content = requireNonNull(content);
    }

    /**
     * The content is not copied, so leave it as it is.
     *
     * @param stream any name for a sequence of messages, such as a topic or a file
     * @param position rises within the stream. A message at or before one that was stored is dropped, as a repeat.
     */
    public static Message of(String stream, long position, String table, byte[] content) {
        return new Message(stream, position, table, content);
    }

    public String stream() {
        return stream;
    }

    public long position() {
        return position;
    }

    public String table() {
        return table;
    }

    public byte[] content() {
        return content;
    }
}
