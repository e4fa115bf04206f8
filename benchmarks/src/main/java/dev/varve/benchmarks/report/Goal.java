package dev.varve.benchmarks.report;

import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What the first value of a figure is held against. */
public sealed interface Goal {
    /** Empty where there is nothing to compare, as when an engine was left out. */
    OptionalDouble ratio(Figure figure);

    /** Empty if there is no target, or if it cannot be judged. */
    Optional<Boolean> isMet(Figure figure);

    String target(Unit unit);

    /** Rounded so that a near miss does not read as its target. */
    default String show(double ratio) {
        return Unit.digits(ratio, RoundingMode.UP);
    }

    /** The same comparison, for a workload that has no targets. */
    default Goal unjudged() {
        return this;
    }

    /** To be so many times as fast as the fastest of some rivals that do the work. Zero is no target. */
    record Faster(double times, List<String> rivals) implements Goal {
        @Override
        public OptionalDouble ratio(Figure figure) {
            return rivals.stream()
                    .flatMapToDouble(rival -> figure.value(rival).stream())
                    .flatMap(theirs -> figure.own().stream().map(own -> theirs / own))
                    .min();
        }

        /** Leaving a rival out of a run cannot earn a target. */
        @Override
        public Optional<Boolean> isMet(Figure figure) {
            return times == 0 || !figure.columns().containsAll(rivals)
                    ? Optional.empty()
                    : ratio(figure).stream().mapToObj(ratio -> ratio >= times).findFirst();
        }

        @Override
        public String target(Unit unit) {
            return times == 0 ? "" : show(times) + " " + (rivals.size() == 1 ? rivals.get(0) : "peer");
        }

        @Override
        public String show(double ratio) {
            return Unit.digits(ratio, RoundingMode.DOWN) + "x";
        }

        @Override
        public Goal unjudged() {
            return new Faster(0, rivals);
        }
    }

    /** To be at most a share of another value. Zero is no target. */
    record Share(double most, String of) implements Goal {
        @Override
        public OptionalDouble ratio(Figure figure) {
            return figure.over(of);
        }

        @Override
        public Optional<Boolean> isMet(Figure figure) {
            return ratio(figure).stream()
                    .filter(ratio -> most > 0)
                    .mapToObj(ratio -> ratio <= most)
                    .findFirst();
        }

        @Override
        public String target(Unit unit) {
            return most == 0 ? "" : "at most " + show(most);
        }

        @Override
        public Goal unjudged() {
            return new Share(0, of);
        }
    }

    record AtMost(double limit) implements Goal {
        @Override
        public OptionalDouble ratio(Figure figure) {
            return OptionalDouble.empty();
        }

        @Override
        public Optional<Boolean> isMet(Figure figure) {
            return figure.own().stream().mapToObj(own -> own <= limit).findFirst();
        }

        @Override
        public String target(Unit unit) {
            return "at most " + unit.show(limit);
        }
    }

    /** A rate, which is also shown as a share of another. */
    record AtLeast(double limit, String beside) implements Goal {
        @Override
        public OptionalDouble ratio(Figure figure) {
            return figure.over(beside);
        }

        @Override
        public Optional<Boolean> isMet(Figure figure) {
            return figure.own().stream().mapToObj(own -> own >= limit).findFirst();
        }

        @Override
        public String target(Unit unit) {
            return "at least " + unit.show(limit);
        }
    }
}
