package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.BreakClassifier;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.internal.footage.SpillFile;
import dev.loupe.runtime.internal.map.Jpegs;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pictures of lost frames and of those beside a break, for posing them later and for telling the user why. */
final class BreakFrames {
    /** Of all the JPEGs that are kept: some 100 MB. */
    private static final long MAX_KEPT_PIXELS = 400_000_000;

    private static final int FRAMES_BETWEEN_PRUNINGS = 50;

    private record Kept(double time, Optional<Image> mask, Supplier<byte[]> jpeg) {}

    private final NavigableMap<Integer, Kept> kept = new TreeMap<>();
    private final Map<Integer, TrackingBreak> judged = new HashMap<>();
    private final FrameLog frameLog;
    private final Catalog catalog;
    private final Consumer<String> warnings;
    private final SpillFile file = new SpillFile();
    private @Nullable Frame previous;
    private int sincePruning;

    BreakFrames(FrameLog frameLog, Catalog catalog, Consumer<String> warnings) {
        this.catalog = catalog;
        this.warnings = warnings;
        this.frameLog = frameLog;
    }

    /** Called once a frame has been tracked. */
    void offer(Frame frame) {
        Frame before = previous;
        previous = frame;
        if (frameLog.poseOf(frame.index()).isEmpty()
                || (before != null && !frameLog.inOneMap(before.index(), frame.index()))) {
            if (before != null) {
                keep(before);
            }
            keep(frame);
        }
    }

    private void keep(Frame frame) {
        if (++sincePruning == FRAMES_BETWEEN_PRUNINGS) {
            sincePruning = 0;
            prune();
        }
        if ((long) kept.size() * frame.image().width() * frame.image().height() < MAX_KEPT_PIXELS) {
            kept.computeIfAbsent(
                    frame.index(),
                    index -> new Kept(frame.time(), frame.mask(), file.keep(Jpegs.whole(OpenCv.photoOf(frame)))));
        }
    }

    /** Frames that waited for a map to start have since been posed like their neighbours. */
    private void prune() {
        List<Integer> all = List.copyOf(kept.keySet());
        IntStream.range(1, all.size() - 1)
                .filter(i ->
                        frameLog.inOneMap(all.get(i - 1), all.get(i)) && frameLog.inOneMap(all.get(i), all.get(i + 1)))
                .forEach(i -> kept.remove(all.get(i)));
    }

    List<Integer> lost() {
        return kept.keySet().stream()
                .filter(index -> frameLog.poseOf(index).isEmpty())
                .toList();
    }

    Frame frame(int index) {
        Kept frame = requireNonNull(kept.get(index), "the picture of that frame was not kept");
        return Jpegs.frame(index, frame.time(), frame.jpeg().get(), frame.mask());
    }

    List<TrackingBreak> breaks(List<FrameResult> frames) {
        List<TrackingBreak> breaks = new ArrayList<>();
        FrameResult last = null;
        for (FrameResult frame : frames) {
            if (frame.map() == 0 && frame.status() != FrameStatus.LOST) {
                continue;
            }
            if (last != null && last.map() > 0 && frame.map() != last.map()) {
                int before = last.index();
                breaks.add(judged.computeIfAbsent(
                        frame.index(), index -> new TrackingBreak(index, cause(before, index), thumbnail(index))));
            }
            last = frame;
        }
        return List.copyOf(breaks);
    }

    /** A classifier that fails costs only a warning: the result must survive it. */
    private TrackingBreak.Cause cause(int before, int after) {
        try {
            BreakClassifier classifier =
                    Standalone.chosen(BreakClassifier.class, catalog).orElse(null);
            if (classifier != null && kept.containsKey(before) && kept.containsKey(after)) {
                return classifier.classify(frame(before).image(), frame(after).image());
            }
        } catch (RuntimeException | LinkageError e) {
            Blame blame = new Blame(catalog.parts(ExtensionPoint.BREAK_CLASSIFIER));
            warnings.accept(String.valueOf(blame.explain(e, "at frame " + after).getMessage()));
        }
        return TrackingBreak.Cause.UNKNOWN;
    }

    private Optional<byte[]> thumbnail(int index) {
        return Optional.ofNullable(kept.get(index))
                .map(frame -> Jpegs.thumbnail(Jpegs.photo(frame.jpeg().get())));
    }
}
