package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.bench.Ranking;
import dev.loupe.cli.bench.RecordedProblems;
import dev.loupe.cli.bench.SlotBench;
import dev.loupe.cli.bench.Subject;
import dev.loupe.cli.compare.SwapBench;
import dev.loupe.cli.compare.Variant;
import dev.loupe.cli.task.Cluster;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PartInfo;
import dev.loupe.runtime.Parts;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunPlan;
import dev.loupe.runtime.RunSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bench", description = "Score the parts of one slot alone, on real frames, with a table and a page.")
final class BenchCommand extends TrialsCommand {
    /** Its parts give the reference, and follow the points by which the others are judged. */
    private static final String TRUSTED = "general";

    @Parameters(
            index = "0",
            paramLabel = "SLOT",
            description =
                    "detector, descriptor, matcher, poseSolver, loopDetector or optimizer. Any other slot's parts are swapped into a run.")
    private String slot = "";

    @Parameters(index = "1..*", paramLabel = "INPUT", arity = "1..*", description = "Videos or folders.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--part",
            paramLabel = "NAME|JSON",
            description = "As after --set SLOT=; repeatable. Default: all that are installed.")
    private List<String> named = new ArrayList<>();

    @Option(
            names = "--pipeline",
            paramLabel = "NAME|FILE",
            description = "Gives the other parts, such as a descriptor's detector and matcher. Default: as for run.")
    private @Nullable String pipeline;

    @Mixin
    private Overrides overrides = new Overrides();

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "The runs of a part that is swapped into a run. Default: ${DEFAULT-VALUE}.")
    private int seeds = 3;

    @Override
    int call(Loupe loupe) throws IOException {
        if (!PartTemplate.isSlot(slot)) {
            throw new InputException("'" + slot + "' is no slot of a pipeline; they are "
                    + String.join(
                            ", ",
                            PartTemplate.SLOTS.stream()
                                    .filter(PartTemplate::isSlot)
                                    .toList()));
        }
        Variant base = new Variant(pipelineOr(pipeline), overrides.assignments());
        loupe.pipeline(base.pipeline(), base.overrides());
        Map<String, Variant> parts = new LinkedHashMap<>();
        for (String part : named.isEmpty() ? installed(loupe) : named) {
            parts.put(part, with(part, base, loupe));
        }
        if (!named.isEmpty()) {
            // A mistake in a name is found before the footage is read.
            parts.values().forEach(variant -> loupe.pipeline(variant.pipeline(), variant.overrides()));
        }
        OutputFolder folder = prepare(loupe, inputs, seeds);
        Ranking ranking = new Ranking(slot, List.copyOf(parts.keySet()));
        if (SlotBench.SLOTS.contains(slot)) {
            inputs.forEach(input -> measureAlone(input, parts, loupe, ranking));
        } else {
            try (Cluster cluster = cluster(List.of(base.pipeline()))) {
                new SwapBench(slot, parts, trials(loupe), cluster, out()::println)
                        .measure(inputs, seeds, ranking)
                        .writeTo(folder);
            }
        }
        ranking.writeTo(folder);
        out().println(ranking.table());
        out().println("the best is first; see " + folder.path().resolve("bench.csv") + " and bench.html");
        return ranking.haveAllFailed() ? ExitStatus.FAILED : ExitStatus.DONE;
    }

    private List<String> installed(Loupe loupe) {
        return loupe.parts().stream()
                .filter(part -> part.kind().equals(slot))
                .map(PartInfo::name)
                .toList();
    }

    /** A pose solver is measured with no other part, so it need not fit the tracker. */
    private Variant with(String part, Variant base, Loupe loupe) {
        Variant swapped = base.with(List.of(slot + "=" + part));
        if (!slot.equals("poseSolver") || !swapped.resolved(loupe).isEmpty()) {
            return swapped;
        }
        return loupe.pipelines().stream()
                .map(name -> new Variant(name, List.of(slot + "=" + part, "refiner=none", "loopCloser=none")))
                .filter(other -> !other.resolved(loupe).isEmpty())
                .findFirst()
                .orElse(swapped);
    }

    private void measureAlone(String input, Map<String, Variant> parts, Loupe loupe, Ranking ranking) {
        String name = InputFormat.nameOf(input);
        FootageSettings reading = reading(loupe);
        Supplier<Footage> footage = () -> loupe.openFootage(input, reading, notice -> {});
        RecordedProblems problems = new RecordedProblems();
        boolean optimizers = slot.equals("optimizer");
        Subject subject = Subject.of(
                name,
                footage,
                optimizers ? Optional.empty() : truthOf(input),
                open -> run(open, optimizers ? problems.recording(settings()) : settings(), loupe));
        String reference = optimizers
                ? "the least cost that ejml finds, on problems recorded from a default run"
                : subject.reference();
        out().println(name + " is scored against " + reference);
        ranking.begin(name, reference);
        RunSettings alone = settings().withThreads(1);
        try (Parts trusted = loupe.assemble(loupe.pipeline(TRUSTED, List.of()), subject.camera(), alone)) {
            SlotBench bench =
                    optimizers ? SlotBench.ofOptimizers(problems, trusted) : SlotBench.of(slot, subject, trusted);
            parts.forEach((part, variant) -> {
                err().println("measuring " + part);
                try (Parts own = loupe.assemble(
                        loupe.pipeline(variant.pipeline(), variant.overrides()), subject.camera(), alone)) {
                    ranking.add(part, bench.measure(own));
                } catch (RuntimeException | LinkageError e) {
                    console().complain(e);
                    ranking.fail(part, e instanceof InputException ? String.valueOf(e.getMessage()) : e.toString());
                }
            });
        } catch (InputException e) {
            throw new InputException(name + ": " + e.getMessage(), e);
        }
    }

    private RunResult run(Footage footage, RunSettings settings, Loupe loupe) {
        err().println("making a default run");
        RunPlan plan = loupe.planner().forRun(footage, settings, notice -> {});
        RunOutcome outcome = loupe.run(plan.pipeline(), footage, plan.settings(), new RunListener() {});
        if (outcome.failure().isPresent()) {
            throw outcome.failure().get();
        }
        return outcome.result();
    }
}
