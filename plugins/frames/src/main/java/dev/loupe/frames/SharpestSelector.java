package dev.loupe.frames;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.ImageSelector;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Keyframes lie evenly in what they see, so equal shares of them cover the scene evenly at any speed. */
@Part(
        name = "sharpest",
        doc = "Cuts the path into equal shares of its keyframes, and takes the sharpest frame of each.",
        offers = Capability.FALLBACK)
final class SharpestSelector implements ImageSelector {
    /** Sharpness is judged at about this size, where noise has gone and blur has not. */
    private static final double MAX_JUDGED_PIXELS = 1e6;

    @Override
    public List<List<Candidate>> groups(List<Candidate> candidates, int count) {
        List<Candidate> firstVisits = firstVisits(candidates);
        List<Candidate> used = count <= firstVisits.size() ? firstVisits : candidates;
        double[] keyframeStarts = IntStream.rangeClosed(0, used.size())
                .filter(i -> i == 0
                        || i == used.size()
                        || used.get(i).keyframe() != used.get(i - 1).keyframe())
                .asDoubleStream()
                .toArray();
        List<List<Candidate>> groups = new ArrayList<>();
        int start = 0;
        for (int group = 1; group <= count; group++) {
            long even = Math.round(Quantiles.of(keyframeStarts, (double) group / count));
            int end = (int) Math.min(used.size() - (count - group), Math.max(start + 1, even));
            groups.add(used.subList(start, end));
            start = end;
        }
        return groups;
    }

    /** Without the frames that went back to earlier keyframes, whose views are there already. */
    private static List<Candidate> firstVisits(List<Candidate> candidates) {
        Map<Integer, Integer> newest = new HashMap<>();
        List<Candidate> first = new ArrayList<>();
        for (Candidate candidate : candidates) {
            if (candidate.keyframe() == newest.merge(candidate.recording(), candidate.keyframe(), Math::max)) {
                first.add(candidate);
            }
        }
        return first;
    }

    /** The mean square of the Laplacian. */
    @Override
    public double score(Image image) {
        try (Mats mats = new Mats()) {
            Mat small = OpenCv.shrink(Images.view(image, mats), MAX_JUDGED_PIXELS, mats);
            Mat edges = mats.create();
            Imgproc.Laplacian(small, edges, CvType.CV_16S, 3);
            return Core.norm(edges, Core.NORM_L2SQR) / edges.total();
        }
    }
}
