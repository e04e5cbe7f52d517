package dev.loupe.runtime.internal.export;

import com.google.common.collect.Comparators;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.ImageSelector;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.footage.Origin;
import dev.loupe.runtime.internal.job.Workers;
import dev.loupe.runtime.internal.map.Recording;
import dev.loupe.runtime.internal.part.Standalone;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds the frames that an export can use, and decodes those that the installed {@link ImageSelector} chooses.
 *
 * @param footage where the last recording is now; empty if it has not moved
 */
public record ImageSelection(Cameras cameras, OptionalInt count, List<String> footage, Consumer<String> notices) {
    /** {@code place} is its index among all candidates. */
    private record ReadableFrame(
            int place, int recording, Recording.Placed frame, Function<Recording.Placed, DecodedFrame> reader)
            implements ImageSelector.Candidate {
        @Override
        public int keyframe() {
            return frame.keyframe();
        }

        @Override
        public Pose worldFromCamera() {
            return frame.worldFromCamera();
        }
    }

    /** Serves where no selector is installed. */
    private static final class EvenSteps implements ImageSelector {
        @Override
        public List<List<Candidate>> groups(List<Candidate> candidates, int count) {
            return IntStream.range(0, count)
                    .mapToObj(i -> List.of(candidates.get((int) ((long) i * candidates.size() / count))))
                    .toList();
        }

        @Override
        public double score(Image image) {
            return 0;
        }
    }

    public static ImageSelection usual(Cameras cameras) {
        return new ImageSelection(cameras, OptionalInt.empty(), List.of(), notice -> {});
    }

    public void each(RunResult result, List<Recording> recordings, Consumer<PosedImage> taker) {
        List<FootageReader> readers = new ArrayList<>();
        try (Workers reading = new Workers("export", 1)) {
            List<ReadableFrame> candidates = candidates(result, recordings, readers);
            int wanted = count.orElse(result.largestMap().size());
            if (count.isPresent() && wanted > candidates.size()) {
                notices.accept("only " + candidates.size() + " frames have a pose and a picture, so all are taken");
            }
            if (candidates.isEmpty()) {
                return;
            }
            ImageSelector selector =
                    Standalone.chosen(ImageSelector.class, cameras.catalog()).orElseGet(EvenSteps::new);
            Iterator<List<ReadableFrame>> groups = checked(
                            selector.groups(List.copyOf(candidates), Math.min(wanted, candidates.size())))
                    .iterator();
            Set<String> names = new HashSet<>();
            Function<List<ReadableFrame>, RunContext.Job<DecodedFrame>> decode =
                    group -> reading.start(() -> best(group, selector));
            RunContext.Job<DecodedFrame> ahead = decode.apply(groups.next());
            while (ahead != null) {
                DecodedFrame best = ahead.join();
                // The next group is decoded while the taker works on this one.
                ahead = groups.hasNext() ? decode.apply(groups.next()) : null;
                taker.accept(named(best, names));
            }
        } finally {
            readers.forEach(FootageReader::close);
        }
    }

    private List<ReadableFrame> candidates(RunResult result, List<Recording> stored, List<FootageReader> readers) {
        SortedSet<Integer> wanted = new TreeSet<>(result.largestMap());
        SortedSet<Integer> uncovered = new TreeSet<>(wanted);
        List<ReadableFrame> candidates = new ArrayList<>();
        List<Recording> recordings = located(result, stored);
        for (Recording recording : recordings) {
            List<Recording.Placed> frames = recording.frames().stream()
                    .filter(frame -> wanted.contains(frame.keyframe()))
                    .toList();
            try {
                if (!frames.isEmpty()) {
                    FootageReader.requireSame(result, recording, frames, cameras);
                    FootageReader reader = new FootageReader(result, recording, cameras);
                    readers.add(reader);
                    for (Recording.Placed frame : frames) {
                        candidates.add(new ReadableFrame(candidates.size(), readers.size(), frame, reader::read));
                        uncovered.remove(frame.keyframe());
                    }
                }
            } catch (InputException e) {
                if (recording.origin().inputs().equals(footage)) {
                    throw e;
                }
                notices.accept("warning: the footage cannot be used: " + e.getMessage());
            }
        }
        if (!uncovered.isEmpty()) {
            notices.accept(
                    uncovered.size()
                            + " keyframes have only the map's own pictures, at the size that was tracked; --input names their footage");
            for (int id : uncovered) {
                Recording.Placed frame = Recording.Placed.ofKeyframe(result.map(), id);
                candidates.add(
                        new ReadableFrame(candidates.size(), 0, frame, at -> DecodedFrame.ofPicture(result, at)));
            }
        }
        return candidates;
    }

    /** A map that knows no footage has the poses of its keyframes alone: those since the frames last began again. */
    private List<Recording> located(RunResult result, List<Recording> stored) {
        if (footage.isEmpty()) {
            return stored;
        }
        List<Recording> all = new ArrayList<>(stored);
        Recording last = all.isEmpty()
                ? new Recording(new Origin(footage, 1, Optional.empty()), List.of(), lastKeyframes(result))
                : all.remove(all.size() - 1);
        Origin moved = new Origin(
                footage,
                last.origin().framesPerSecond(),
                last.origin().topic(),
                last.origin().crops());
        all.add(new Recording(moved, last.stretches(), last.frames()));
        return all;
    }

    private static List<Recording.Placed> lastKeyframes(RunResult result) {
        MapView map = result.map();
        int first = Math.max(0, map.keyframeCount() - 1);
        while (first > 0
                && map.keyframe(first).frame() > map.keyframe(first - 1).frame()) {
            first--;
        }
        return IntStream.range(first, map.keyframeCount())
                .mapToObj(id -> Recording.Placed.ofKeyframe(map, id))
                .toList();
    }

    /** Footage is read forwards only, so groups out of order would get the wrong frames' pictures. */
    private static List<List<ReadableFrame>> checked(List<List<ImageSelector.Candidate>> groups) {
        List<List<ReadableFrame>> own = groups.stream()
                .map(group -> group.stream().map(ReadableFrame.class::cast).toList())
                .toList();
        List<Integer> places =
                own.stream().flatMap(List::stream).map(ReadableFrame::place).toList();
        if (own.isEmpty() || own.contains(List.of()) || !Comparators.isInStrictOrder(places, Integer::compare)) {
            throw new IllegalStateException("the imageSelector's groups must keep the frames' order, and not be empty");
        }
        return own;
    }

    private static DecodedFrame best(List<ReadableFrame> group, ImageSelector selector) {
        DecodedFrame best = null;
        double highest = 0;
        for (ReadableFrame candidate : group) {
            DecodedFrame read = candidate.reader().apply(candidate.frame());
            double score = group.size() == 1 ? 0 : selector.score(read.grey().get());
            if (best == null || score > highest) {
                highest = score;
                best = read;
            }
        }
        return Objects.requireNonNull(best);
    }

    private static PosedImage named(DecodedFrame best, Set<String> names) {
        String name = best.name();
        // Recordings share their frames' numbers, and some file systems ignore case.
        for (int n = 2; !names.add(name.toLowerCase(Locale.ROOT).replaceFirst("\\.\\w+$", "")); n++) {
            name = n + "-" + best.name();
        }
        return best.posed(name);
    }
}
