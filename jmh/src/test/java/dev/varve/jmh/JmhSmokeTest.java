package dev.varve.jmh;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.memory.Arena;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

class JmhSmokeTest {
    private static final Map<String, String> SMALL_SIZES = Map.of("rows", "2048", "segments", "20");

    private record Case(String benchmark, Map<String, String> params) {
        Case with(String name, String value) {
            Map<String, String> more = new HashMap<>(params);
            more.put(name, value);
            return new Case(benchmark, more);
        }
    }

    @Test
    void everyBenchmarkRunsWithEveryParameterAndLeavesNothing() throws Exception {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .forks(0)
                .warmupIterations(0)
                .measurementIterations(1)
                .mode(Mode.SingleShotTime)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        SMALL_SIZES.forEach(options::param);
        List<Path> foldersBefore = scratchFolders();
        long bytesBefore = Arena.outstandingBytes();

        List<Case> ran = new Runner(options.build())
                .run().stream().map(result -> caseOf(result.getParams())).toList();

        assertThat(ran).isNotEmpty().containsExactlyInAnyOrderElementsOf(listed());
        assertThat(scratchFolders()).isSubsetOf(foldersBefore);
        assertThat(Arena.outstandingBytes()).isEqualTo(bytesBefore);
    }

    private static Case caseOf(BenchmarkParams run) {
        return new Case(run.getBenchmark(), run.getParamsKeys().stream().collect(toMap(name -> name, run::getParam)));
    }

    private static List<Case> listed() {
        OutputFormat silent = OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT);
        return BenchmarkList.defaultList().getAll(silent, List.of()).stream()
                .flatMap(entry -> cases(entry).stream())
                .toList();
    }

    private static List<Case> cases(BenchmarkListEntry entry) {
        List<Case> cases = List.of(new Case(entry.getUsername(), Map.of()));
        for (Map.Entry<String, String[]> param :
                entry.getParams().orElse(Map.of()).entrySet()) {
            String name = param.getKey();
            List<String> values =
                    SMALL_SIZES.containsKey(name) ? List.of(SMALL_SIZES.get(name)) : List.of(param.getValue());
            cases = cases.stream()
                    .flatMap(each -> values.stream().map(value -> each.with(name, value)))
                    .toList();
        }
        return cases;
    }

    private static List<Path> scratchFolders() throws IOException {
        try (Stream<Path> paths = Files.list(Path.of("target"))) {
            return paths.filter(path -> path.getFileName().toString().startsWith("scratch."))
                    .toList();
        }
    }
}
