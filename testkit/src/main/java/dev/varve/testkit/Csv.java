package dev.varve.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.VarveException;
import dev.varve.arrow.Conversions;
import dev.varve.fault.Fault;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Messages;
import dev.varve.formats.input.TableRows;
import dev.varve.formats.output.OutputFormat;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.vector.Column;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Rows that a test writes as text. */
final class Csv {
    private Csv() {}

    /** As {@code varve append} reads a file. */
    static <T> T read(String text, Target target, Function<ArrowReader, T> use) {
        List<Input> inputs = List.of(Input.ofStream("the CSV", new ByteArrayInputStream(text.getBytes(UTF_8))));
        try (BufferAllocator allocator = new RootAllocator();
                TableRows rows = new TableRows(
                        inputs, target, ReadOptions.DEFAULT, null, TableRows.Recall.EVERY_BATCH, allocator)) {
            return use.apply(rows);
        } catch (Fault fault) {
            throw mistake(fault);
        } catch (VarveException e) {
            throw e.reason() == VarveException.Reason.INPUT ? mistake(e) : e;
        }
    }

    static String write(ArrowReader rows) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        long unused = Scratch.unchecked(() -> OutputFormat.CSV.write(rows, out));
        return out.toString(UTF_8);
    }

    /** The header and then each row, in the one spelling that each value of those columns has. */
    static List<String> canonical(String text, List<Column> columns) {
        List<String> records = new ArrayList<>();
        StringBuilder record = new StringBuilder();
        boolean quoted = false;
        String written = read(text, new Target(columns, Set.of(), null, Conversions.LOSSLESS), Csv::write);
        for (int at = 0; at < written.length(); at++) {
            char next = written.charAt(at);
            quoted ^= next == '"';
            if (next == '\n' && !quoted) {
                records.add(record.toString());
                record.setLength(0);
            } else {
                record.append(next);
            }
        }
        return records;
    }

    private static IllegalArgumentException mistake(RuntimeException refusal) {
        return new IllegalArgumentException(Messages.withoutFlags(String.valueOf(refusal.getMessage())), refusal);
    }
}
