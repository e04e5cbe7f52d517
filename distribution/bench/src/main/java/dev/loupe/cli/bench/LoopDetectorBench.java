package dev.loupe.cli.bench;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.runtime.Parts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shows a detector frames along the path, and judges its best candidates by where the cameras truly looked. */
final class LoopDetectorBench implements SlotBench {
    private static final int MAX_KEYFRAMES = 400;

    /** Two views are of one place if the middles of what they see are this close, in the scene's ranges. */
    private static final double SAME_PLACE_RANGES = 0.3;

    private static final double SAME_PLACE_RADIANS = Math.toRadians(30);

    /** Beyond either of these they are of different places. Pairs in between are not judged. */
    private static final double OTHER_PLACE_RANGES = 1.5;

    private static final double OTHER_PLACE_RADIANS = Math.toRadians(80);

    /** A keyframe is taken once the view has changed by this share of what makes another place. */
    private static final double KEYFRAME_SHARE = 0.05;

    private record Found(int keyframe, LoopCandidate candidate, boolean isRight) {}

    private final Subject subject;
    private final double range;
    private final List<Frame> frames;
    private final int revisits;

    LoopDetectorBench(Subject subject, List<Stretch> stretches, Detector detector) {
        this.subject = subject;
        range = Quantiles.median(stretches.stream()
                .flatMap(stretch ->
                        stretch.triangulate(detector.detect(stretch.frame(0)), MIN_PARALLAX_RADIANS).values().stream())
                .mapToDouble(Vec3::norm)
                .toArray());
        if (!(range > 0)) {
            throw new InputException("the camera moves too little for the scene's range to be measured");
        }
        List<Integer> chosen = new ArrayList<>(List.of(subject.poses().firstKey()));
        subject.poses().forEach((index, pose) -> {
            Pose last = requireNonNull(subject.poses().get(chosen.get(chosen.size() - 1)));
            if (apart(last, pose, OTHER_PLACE_RANGES, OTHER_PLACE_RADIANS) > KEYFRAME_SHARE) {
                chosen.add(index);
            }
        });
        int stride = 1 + (chosen.size() - 1) / MAX_KEYFRAMES;
        frames = List.copyOf(subject.read(IntStream.iterate(0, n -> n < chosen.size(), n -> n + stride)
                        .mapToObj(chosen::get)
                        .collect(Collectors.toCollection(TreeSet::new)))
                .values());
        revisits =
                (int) IntStream.range(0, frames.size()).filter(this::isRevisit).count();
        if (revisits == 0) {
            throw new InputException(
                    "the camera never leaves a place and comes back to it, so there is no loop to find");
        }
    }

    /** As a multiple of two limits. */
    private double apart(Pose a, Pose b, double ranges, double radians) {
        Vec3 ahead = new Vec3(0, 0, range);
        double angle = a.rotation().apply(ahead).angleTo(b.rotation().apply(ahead));
        return Math.max(a.apply(ahead).distanceTo(b.apply(ahead)) / (ranges * range), angle / radians);
    }

    private boolean isSamePlace(int a, int b) {
        return apart(
                        subject.poseOf(frames.get(a)),
                        subject.poseOf(frames.get(b)),
                        SAME_PLACE_RANGES,
                        SAME_PLACE_RADIANS)
                < 1;
    }

    private boolean isOtherPlace(int a, int b) {
        return apart(
                        subject.poseOf(frames.get(a)),
                        subject.poseOf(frames.get(b)),
                        OTHER_PLACE_RANGES,
                        OTHER_PLACE_RADIANS)
                > 1;
    }

    /** The keyframes before this one may be candidates: the camera has since been elsewhere. */
    private int endOfEligible(int keyframe) {
        int earlier = keyframe;
        while (earlier > 0 && !isOtherPlace(earlier, keyframe)) {
            earlier--;
        }
        return earlier;
    }

    private boolean isRevisit(int keyframe) {
        return IntStream.range(0, endOfEligible(keyframe)).anyMatch(earlier -> isSamePlace(earlier, keyframe));
    }

    @Override
    public Measurement measure(Parts parts) {
        LoopDetector detector = parts.get(LoopDetector.class);
        Laps laps = new Laps();
        List<Found> judged = new ArrayList<>();
        for (int id = 0; id < frames.size(); id++) {
            Frame frame = frames.get(id);
            Keyframe keyframe = new Keyframe(
                    id,
                    frame.index(),
                    frame.time(),
                    Features.extract(frame, parts.get(Detector.class), parts.get(Descriptor.class), subject.camera()));
            int end = endOfEligible(id);
            List<LoopCandidate> candidates =
                    laps.time(() -> detector.detect(keyframe, Optional.of(frame), earlier -> earlier < end));
            if (!candidates.isEmpty()) {
                LoopCandidate best = candidates.get(0);
                boolean wrong = best.keyframe() < 0 || best.keyframe() >= end || isOtherPlace(best.keyframe(), id);
                if (wrong || isRevisit(id)) {
                    judged.add(new Found(id, best, !wrong));
                }
            }
        }
        // Among equal scores, no threshold keeps the wrong ones out.
        judged.sort(Comparator.<Found>comparingDouble(found -> -found.candidate.score())
                .thenComparing(Found::isRight));
        Map<Double, Double> precisionAt = new HashMap<>();
        int right = 0;
        for (int n = 1; n <= judged.size(); n++) {
            right += judged.get(n - 1).isRight ? 1 : 0;
            precisionAt.putIfAbsent((double) right / revisits, (double) right / n);
        }
        double clean = judged.stream().takeWhile(Found::isRight).count() / (double) revisits;
        double precision = (double) right / Math.max(1, judged.size());
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("recall_at_full_precision", clean);
        figures.put("recall", (double) right / revisits);
        figures.put("precision", precision);
        figures.put("revisits", (double) revisits);
        List<Measurement.Example> examples = Stream.of(true, false)
                .flatMap(kind -> judged.stream()
                        .filter(found -> found.isRight == kind
                                && found.candidate.keyframe() >= 0
                                && found.candidate.keyframe() < frames.size())
                        .limit(1))
                .map(this::example)
                .toList();
        // Where none is certain, the better guesser still comes first.
        double score = clean + 0.001 * precision * right / revisits;
        return new Measurement(
                laps.mean(),
                score,
                figures,
                List.of(Measurement.Curve.of("recall", "precision", precisionAt)),
                examples);
    }

    private Measurement.Example example(Found found) {
        Frame earlier = frames.get(found.candidate.keyframe());
        Frame later = frames.get(found.keyframe);
        String caption = "Its surest " + (found.isRight ? "right" : "wrong") + " candidate: frame " + earlier.index()
                + " for " + later.index() + ".";
        return Measurement.Example.of(caption, List.of(earlier.image(), later.image()), List.of());
    }
}
