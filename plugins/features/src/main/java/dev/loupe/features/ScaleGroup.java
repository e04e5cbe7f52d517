package dev.loupe.features;

import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** The keypoints of about one scale, with the image reduced to that scale and padded so that every patch fits. */
record ScaleGroup(int[] members, Reduction reduction, Mat padded) {
    private static final double STEPS_PER_OCTAVE = 8;

    /** One group for each scale in use, finest first. */
    static List<ScaleGroup> of(Image image, Keypoints keypoints, int padding, Mats mats) {
        int[] steps = new int[keypoints.size()];
        Arrays.setAll(steps, i ->
                (int) Math.max(0, Math.round(STEPS_PER_OCTAVE * Math.log(keypoints.scale(i)) / Math.log(2))));
        BitSet used = new BitSet();
        Arrays.stream(steps).forEach(used::set);
        List<ScaleGroup> groups = new ArrayList<>();
        Mat reduced = mats.own(OpenCv.view(image));
        for (int step : used.stream().toArray()) {
            Reduction reduction = Reduction.of(image, Math.pow(2, step / STEPS_PER_OCTAVE));
            reduced = reduction.apply(reduced, mats);
            Mat padded = mats.create();
            Core.copyMakeBorder(reduced, padded, padding, padding, padding, padding, Core.BORDER_REFLECT_101);
            IntStream members = IntStream.range(0, steps.length).filter(i -> steps[i] == step);
            groups.add(new ScaleGroup(members.toArray(), reduction, padded));
        }
        return groups;
    }
}
