package dev.loupe.flow;

import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.track.PointTracker;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

@Part(
        name = "lucas-kanade",
        doc = "Pyramidal Lucas-Kanade on the image less its shading, checked backwards where it fits loosely.")
final class LucasKanade implements PointTracker {
    private static final int POINTS_PER_SHARD = 64;

    private final RunContext run;

    @Inject
    LucasKanade(RunContext run) {
        OpenCv.load();
        this.run = run;
    }

    @Override
    public Image prepare(Image image) {
        try (Mats mats = new Mats()) {
            return OpenCv.toImage(detailOf(image, mats));
        }
    }

    @Override
    public Prepared prepareFrame(Image image) {
        try (Mats mats = new Mats()) {
            return Pyramid.of(detailOf(image, mats), mats);
        }
    }

    /** The image less its shading, so that a change of exposure does not drag the flow. */
    private static Mat detailOf(Image image, Mats mats) {
        Mat whole = Images.view(image, mats);
        Mat detail = mats.create();
        int side = 2 * (int) (Math.sqrt((double) image.width() * image.height()) / 20) + 1;
        Imgproc.blur(whole, detail, new Size(side, side));
        Core.addWeighted(whole, 1, detail, -1, 128, detail);
        return detail;
    }

    @Override
    public float[] track(Image from, Image to, float[] points, float[] predicted, int window) {
        try (Mats mats = new Mats()) {
            return trackFrames(
                    Pyramid.of(Images.view(from, mats), mats),
                    Pyramid.of(Images.view(to, mats), mats),
                    points,
                    predicted,
                    window);
        }
    }

    /** Each point is found by itself, so the shards change nothing. */
    @Override
    public float[] trackFrames(Prepared from, Prepared to, float[] points, float[] predicted, int window) {
        float[] ends = predicted.clone();
        int count = ends.length / 2;
        run.map("flow", (count + POINTS_PER_SHARD - 1) / POINTS_PER_SHARD, shard -> {
            PointFlow flow = new PointFlow((Pyramid) from, (Pyramid) to, window);
            for (int i = shard * POINTS_PER_SHARD; i < Math.min(count, (shard + 1) * POINTS_PER_SHARD); i++) {
                flow.follow(points, ends, i);
            }
            return shard;
        });
        return ends;
    }
}
