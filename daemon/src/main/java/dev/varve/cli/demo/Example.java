package dev.varve.cli.demo;

import static java.util.stream.Collectors.joining;

import dev.varve.Query;
import dev.varve.cli.query.QueryFlags;
import java.util.List;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** A query of the tour. It is run from the very arguments that are shown, a line of them at a time. */
record Example(String title, List<List<String>> lines) {
    static final List<Example> ALL = List.of(
            new Example(
                    "Trades by day, from all five tiers. The late ones count for their own date.",
                    List.of(List.of("trade", "--bucket", "1d", "--select", "trades=count(), shares=sum(size)"))),
            new Example(
                    "Hourly bars of one symbol. The index of sym leads straight to its rows.",
                    List.of(
                            List.of("trade", "--start", "2026-01-06T09:00", "--end", "2026-01-06T12:00"),
                            List.of("--filter", "sym = TARN", "--bucket", "1h"),
                            List.of(
                                    "--select",
                                    "open=first(price), high=max(price), low=min(price), close=last(price)"))),
            new Example(
                    "Energy companies, through the foreign key. The newest row for a key wins.",
                    List.of(
                            List.of("trade", "--filter", "company.sector = energy", "--group-by", "company.name"),
                            List.of("--select", "vwap=wavg(size, price), shares=sum(size)", "--sort", "-shares"))),
            new Example("The latest trades, still in memory.", List.of(List.of("trade", "--limit", "-3"))));

    private static final Pattern PLAIN = Pattern.compile("[\\w./:-]+");

    Query query() {
        String[] arguments = lines.stream().flatMap(List::stream).toArray(String[]::new);
        return CommandLine.populateCommand(new QueryFlags(), arguments).query();
    }

    /** As it would be typed into a shell. */
    String command() {
        return lines.stream()
                .map(line -> line.stream().map(Example::quoted).collect(joining(" ")))
                .collect(joining(" \\\n    ", "varve query ", ""));
    }

    static String quoted(String argument) {
        return PLAIN.matcher(argument).matches() ? argument : "'" + argument.replace("'", "'\\''") + "'";
    }
}
