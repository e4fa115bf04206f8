package dev.varve.change;

import static java.util.stream.Collectors.toSet;

import dev.varve.fault.Fault;
import dev.varve.schema.Table;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** Sends notices to the mailboxes that follow their tables. Whoever sends them keeps them in order. Thread-safe. */
public final class Post {
    private final List<Mailbox> mailboxes = new CopyOnWriteArrayList<>();
    private long sent;
    private boolean closed;

    /** See {@link Mailbox#firstDay}. */
    public synchronized Mailbox open(Collection<Table> tables, int firstDay) {
        if (closed) {
            throw Fault.closed();
        }
        Mailbox mailbox = new Mailbox(this, tables.stream().map(Table::id).collect(toSet()), sent, firstDay);
        mailboxes.add(mailbox);
        return mailbox;
    }

    public boolean isFollowed(Table table) {
        return !mailboxes.isEmpty() && mailboxes.stream().anyMatch(mailbox -> mailbox.follows(table));
    }

    /**
     * The notice is made only if it is wanted. If it cannot be, those who wanted it are dropped, and the sender goes
     * on.
     */
    public void send(Collection<Table> tables, Supplier<Notice> maker) {
        if (!mailboxes.isEmpty()) {
            sendTo(
                    mailboxes.stream()
                            .filter(mailbox -> tables.stream().anyMatch(mailbox::follows))
                            .toList(),
                    maker);
        }
    }

    public synchronized void sendTo(List<Mailbox> some, Supplier<Notice> maker) {
        if (some.isEmpty()) {
            return;
        }
        sent++;
        try (Notice notice = maker.get()) {
            some.forEach(mailbox -> mailbox.offer(sent, notice));
        } catch (OutOfMemoryError e) {
            some.forEach(mailbox -> mailbox.end("there was no memory for a change"));
        }
    }

    public synchronized void dropAll(String why) {
        mailboxes.forEach(mailbox -> mailbox.end(why));
        mailboxes.clear();
    }

    public synchronized void close() {
        closed = true;
        dropAll("the database is closed");
    }

    void remove(Mailbox mailbox) {
        mailboxes.remove(mailbox);
    }
}
