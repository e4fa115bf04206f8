package dev.varve.jmh;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Interner;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** One block of symbols, from text to codes and back. */
public class DictionaryBenchmark extends Subject {
    @Param("65536")
    public int rows;

    private Vec text;
    private Interner known;
    private Vec codes;

    @Setup
    public void prepare() {
        Arena arena = own(new Arena());
        text = new Ticks(rows).vec(Ticks.SYM, 0, rows, arena);
        known = new Interner(arena);
        codes = copy(text, VecBuilder.coded(ColumnType.SYMBOL, known, arena));
    }

    @Benchmark
    public void encodeNew(Blackhole sink) {
        try (Arena arena = new Arena()) {
            sink.consume(copy(text, VecBuilder.of(ColumnType.SYMBOL, arena)));
        }
    }

    @Benchmark
    public void encodeKnown(Blackhole sink) {
        try (Arena arena = new Arena()) {
            sink.consume(copy(text, VecBuilder.coded(ColumnType.SYMBOL, known, arena)));
        }
    }

    @Benchmark
    public void decode(Blackhole sink) {
        try (Arena arena = new Arena()) {
            sink.consume(copy(codes, VecBuilder.plain(ColumnType.SYMBOL, arena)));
        }
    }

    private static Vec copy(Vec source, VecBuilder out) {
        out.append(source, 0, source.rows());
        return out.build();
    }
}
