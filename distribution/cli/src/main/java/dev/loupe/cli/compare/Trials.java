package dev.loupe.cli.compare;

import com.google.common.collect.Lists;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.cli.batch.Identity;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.runtime.Loupe;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names trials by all that decides their results, and runs those that are missing. */
public final class Trials {
    /** No trial has it, so none repeats the reference. */
    private static final int REFERENCE_SEED = 1_000_000;

    private final Loupe loupe;
    private final List<String> options;
    private final Path out;
    private final Consumer<String> notices;
    private final Map<String, List<String>> optionsOfInput = new HashMap<>();
    private final Map<List<Object>, String> stems = new HashMap<>();

    /** {@code options} are for every {@code loupe run}. */
    public Trials(Loupe loupe, List<String> options, Path out, Consumer<String> notices) {
        this.loupe = loupe;
        this.options = options;
        this.out = out;
        this.notices = notices;
    }

    public Trial of(Variant variant, String input, int seed) {
        List<String> all = optionsOfInput.getOrDefault(input, options);
        String stem = stems.computeIfAbsent(List.of(variant, input, all), fresh -> {
            // Plugins count by their hashes, wherever they lie.
            List<String> decisive = all.stream()
                    .filter(option -> !option.startsWith("--plugins="))
                    .toList();
            return variant.pipeline().replaceAll("(?s).*[/\\\\]|\\.json$|\\W", "") + "-"
                    + new Identity(new LocalStorage(), decisive, variant.resolved(loupe), loupe.software())
                            .of(input, variant);
        });
        return new Trial(out.resolve("runs").resolve(stem + "-" + seed), variant, input, seed, all);
    }

    /** In the same order wherever the command runs, so that shards agree. */
    public List<Trial> all(List<Variant> variants, List<String> inputs, int firstSeed, int seeds) {
        return inputs.stream()
                .flatMap(input -> variants.stream()
                        .flatMap(variant -> IntStream.range(0, seeds).mapToObj(n -> of(variant, input, firstSeed + n))))
                .distinct()
                .toList();
    }

    /**
     * Goes seed by seed, so that no setting has all its runs while the process is still warming up.
     *
     * @param all those by whose places they are numbered
     */
    public void run(List<Trial> due, List<Trial> all, Cluster cluster) {
        List<Trial> ordered =
                due.stream().sorted(Comparator.comparingInt(Trial::seed)).toList();
        Outcome.ensure(
                cluster,
                Lists.transform(ordered, Trial::task),
                (n, how) -> notices.accept("run " + (all.indexOf(ordered.get(n)) + 1) + "/" + all.size() + ": "
                        + ordered.get(n).label() + ": " + how));
    }

    /** Has an input's later trials scored against a refined default run, unless it has a truth. Says which. */
    public String ensureReference(String input, Cluster cluster) {
        Optional<String> truth = Trial.truthIn(options)
                .map(Path::toString)
                .or(() -> GroundTruth.beside(input, notice -> {})
                        .map(found -> found.poses().name()));
        if (truth.isPresent()) {
            return "the ground truth " + truth.get();
        }
        Trial reference = of(new Variant("general", List.of()), input, REFERENCE_SEED);
        run(List.of(reference), List.of(reference), cluster);
        Outcome outcome = reference.outcome();
        if (!outcome.isDone()) {
            throw new InputException(
                    InputFormat.nameOf(input) + " has no ground truth, and a default run gives no reference: "
                            + outcome.status() + " " + outcome.message());
        }
        String path = "--truth=" + reference.folder().resolve("trajectory.tum").toAbsolutePath();
        optionsOfInput.put(
                input, Stream.concat(options.stream(), Stream.of(path)).toList());
        return "a refined default run, graded " + outcome.grade() + ", since there is no ground truth";
    }
}
