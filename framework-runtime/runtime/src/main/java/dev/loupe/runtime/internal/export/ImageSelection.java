package dev.loupe.runtime.internal.export;

import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.footage.Origin;
import dev.loupe.runtime.internal.footage.Pixels;
import dev.loupe.runtime.internal.job.Workers;
import dev.loupe.runtime.internal.map.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Chooses the pictures of an export. The path is cut into equal shares of its keyframes, which lie evenly in what they
 * see, and the sharpest frame of each share is taken.
 *
 * @param footage where the last recording is now; empty if it has not moved
 */
public record ImageSelection(Cameras cameras, OptionalInt count, List<String> footage, Consumer<String> notices) {
    /** Sharpness is judged at about this size, where noise has gone and blur has not. */
    private static final double JUDGED_PIXELS = 1e6;

    private record Candidate(FrameReader reader, Recording.Placed frame) {}

    public static ImageSelection usual(Cameras cameras) {
        return new ImageSelection(cameras, OptionalInt.empty(), List.of(), notice -> {});
    }

    public void each(RunResult result, List<Recording> recordings, Consumer<PosedImage> taker) {
        List<FrameReader> readers = new ArrayList<>();
        try (Workers reading = new Workers("export", 1)) {
            List<Candidate> candidates = candidates(result, recordings, readers);
            int wanted = count.orElse(result.largestMap().size());
            if (count.isPresent() && wanted > candidates.size()) {
                notices.accept("only " + candidates.size() + " frames have a pose and a picture, so all are taken");
            }
            List<Candidate> firstVisits = firstVisits(candidates);
            List<Candidate> chosen = wanted <= firstVisits.size() ? firstVisits : candidates;
            int[] bounds = bounds(chosen, Math.min(wanted, chosen.size()));
            Set<String> names = new HashSet<>();
            IntFunction<RunContext.Job<FrameReader.Decoded>> decode =
                    share -> reading.start(() -> sharpest(chosen.subList(bounds[share], bounds[share + 1])));
            RunContext.Job<FrameReader.Decoded> ahead = null;
            for (int share = 0; share + 1 < bounds.length; share++) {
                FrameReader.Decoded best = (ahead == null ? decode.apply(share) : ahead).join();
                // The next share is decoded while the taker works on this one.
                ahead = share + 2 < bounds.length ? decode.apply(share + 1) : null;
                taker.accept(named(best, names));
            }
        } finally {
            readers.forEach(FrameReader::close);
        }
    }

    private List<Candidate> candidates(RunResult result, List<Recording> stored, List<FrameReader> readers) {
        SortedSet<Integer> wanted = new TreeSet<>(result.largestMap());
        SortedSet<Integer> uncovered = new TreeSet<>(wanted);
        List<Candidate> candidates = new ArrayList<>();
        List<Recording> recordings = located(result, stored);
        for (Recording recording : recordings) {
            List<Recording.Placed> frames = recording.frames().stream()
                    .filter(frame -> wanted.contains(frame.keyframe()))
                    .toList();
            try {
                if (!frames.isEmpty()) {
                    FrameReader reader = FrameReader.ofFootage(result, recording, frames, cameras);
                    readers.add(reader);
                    frames.forEach(frame -> candidates.add(new Candidate(reader, frame)));
                    frames.forEach(frame -> uncovered.remove(frame.keyframe()));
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
            FrameReader pictures = FrameReader.ofPictures(result);
            uncovered.forEach(id -> candidates.add(new Candidate(pictures, placed(result, id))));
        }
        return candidates;
    }

    /** Without the frames that went back to earlier keyframes, whose views are there already. */
    private static List<Candidate> firstVisits(List<Candidate> candidates) {
        Map<FrameReader, Integer> newest = new HashMap<>();
        List<Candidate> first = new ArrayList<>();
        for (Candidate candidate : candidates) {
            int keyframe = candidate.frame().keyframe();
            if (keyframe == newest.merge(candidate.reader(), keyframe, Math::max)) {
                first.add(candidate);
            }
        }
        return first;
    }

    private static Recording.Placed placed(RunResult result, int id) {
        return new Recording.Placed(
                result.map().keyframe(id).frame(), result.map().keyframe(id).time(), id, Pose.IDENTITY);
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
        all.add(new Recording(
                new Origin(
                        footage, last.origin().framesPerSecond(), last.origin().topic()),
                last.stretches(),
                last.frames()));
        return all;
    }

    private static List<Recording.Placed> lastKeyframes(RunResult result) {
        MapView map = result.map();
        int first = IntStream.range(1, map.keyframeCount())
                .filter(id -> map.keyframe(id).frame() <= map.keyframe(id - 1).frame())
                .max()
                .orElse(0);
        return IntStream.range(first, map.keyframeCount())
                .mapToObj(id -> placed(result, id))
                .toList();
    }

    /** Where each share begins, and the last ends. None is empty. */
    private static int[] bounds(List<Candidate> candidates, int shares) {
        int[] starts = IntStream.rangeClosed(0, candidates.size())
                .filter(i -> i == 0
                        || i == candidates.size()
                        || candidates.get(i).frame().keyframe()
                                != candidates.get(i - 1).frame().keyframe())
                .toArray();
        int[] bounds = new int[shares + 1];
        for (int i = 1; i <= shares; i++) {
            long even = Math.round(
                    Quantiles.of(Arrays.stream(starts).asDoubleStream().toArray(), (double) i / shares));
            bounds[i] = (int) Math.min(candidates.size() - (shares - i), Math.max(bounds[i - 1] + 1, even));
        }
        return bounds;
    }

    private static FrameReader.Decoded sharpest(List<Candidate> share) {
        Optional<FrameReader.Decoded> best = Optional.empty();
        double most = -1;
        for (Candidate candidate : share) {
            FrameReader.Decoded read = candidate.reader().read(candidate.frame());
            double sharpness =
                    share.size() == 1 ? 0 : Pixels.sharpness(read.grey().get(), JUDGED_PIXELS);
            if (sharpness > most) {
                most = sharpness;
                best = Optional.of(read);
            }
        }
        return best.orElseThrow();
    }

    private static PosedImage named(FrameReader.Decoded best, Set<String> names) {
        String name = best.name();
        // Recordings share their frames' numbers, and some file systems ignore case.
        for (int n = 2; !names.add(name.toLowerCase(Locale.ROOT).replaceFirst("\\.\\w+$", "")); n++) {
            name = n + "-" + best.name();
        }
        return best.posed().apply(name);
    }
}
