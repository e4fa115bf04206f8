package dev.varve;

import dev.varve.type.ColumnType;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The aggregate functions, by their textbook definitions, over a group's values in canonical order. */
final class ModelFunctions {
    private ModelFunctions() {}

    static Object apply(String function, ColumnType type, List<Object> first, List<Object> second) {
        List<Object> present = first.stream().filter(Objects::nonNull).toList();
        return switch (function) {
            case "count" -> (long) first.size();
            case "first" -> first.isEmpty() ? null : first.get(0);
            case "last" -> first.isEmpty() ? null : first.get(first.size() - 1);
            case "min" -> present.stream().min(ModelTable.VALUES).orElse(null);
            case "max" -> present.stream().max(ModelTable.VALUES).orElse(null);
            case "distinct" ->
                present.stream()
                        .map(ModelTable::asKey)
                        .distinct()
                        .sorted(ModelTable.VALUES)
                        .toList();
            case "all" -> present.stream().allMatch(value -> number(value) != 0);
            case "any" -> present.stream().anyMatch(value -> number(value) != 0);
            case "sum" -> sum(type, present);
            default -> {
                double value = statistic(function, first, second);
                yield Double.isNaN(value) ? null : (Object) value;
            }
        };
    }

    private static Object sum(ColumnType type, List<Object> values) {
        if (type.isDuration()) {
            return values.stream().map(Duration.class::cast).reduce(Duration.ZERO, Duration::plus);
        }
        double sum = values.stream().mapToDouble(ModelFunctions::number).sum();
        return type.isFloating() ? (Object) sum : (Object) (long) sum;
    }

    private static double statistic(String function, List<Object> first, List<Object> second) {
        int[] rows = IntStream.range(0, first.size())
                .filter(i -> first.get(i) != null && second.get(i) != null)
                .toArray();
        double[] x = Arrays.stream(rows).mapToDouble(i -> number(first.get(i))).toArray();
        double[] y = Arrays.stream(rows).mapToDouble(i -> number(second.get(i))).toArray();
        double n = x.length;
        double sumX = Arrays.stream(x).sum();
        double dot = IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
        return switch (function) {
            case "avg" -> sumX / n;
            case "prd" -> Arrays.stream(x).reduce(1, (a, b) -> a * b);
            case "wsum" -> dot;
            case "wavg" -> sumX == 0 ? Double.NaN : dot / sumX;
            case "var", "cov" -> comoment(x, y) / n;
            case "svar", "scov" -> n < 2 ? Double.NaN : comoment(x, y) / (n - 1);
            case "dev" -> Math.sqrt(comoment(x, x) / n);
            case "sdev" -> n < 2 ? Double.NaN : Math.sqrt(comoment(x, x) / (n - 1));
            case "cor" -> comoment(x, y) / Math.sqrt(comoment(x, x) * comoment(y, y));
            default -> throw new IllegalArgumentException(function);
        };
    }

    private static double comoment(double[] x, double[] y) {
        double meanX = Arrays.stream(x).average().orElse(0);
        double meanY = Arrays.stream(y).average().orElse(0);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> (x[i] - meanX) * (y[i] - meanY))
                .sum();
    }

    private static double number(Object value) {
        return value instanceof Boolean flag ? (flag ? 1 : 0) : ((Number) value).doubleValue();
    }
}
