package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * What a camera that stands sees behind a turntable. Tracks on it would say that nothing moves, so it is masked,
 * and the object's turn becomes the camera's orbit.
 *
 * @param plate each pixel's median over the recording, at a small size
 */
record StillBackground(Image plate) {
    private static final String WARNING =
            "the background stands still while what is before it moves, as on a turntable."
                    + " It is masked, so the trajectory is the camera's orbit as the object sees it; --no-auto-mask keeps it";

    private static final double MAX_PIXELS = 80_000;
    private static final int MIN_SAMPLES = 6;
    private static final double MIN_STILL_SHARE_OF_BORDER = 0.6;

    /** In grey levels. A blank background says nothing of whether the camera moves, and does no harm. */
    private static final double MIN_DEVIATION = 5;

    /** What is covered in most frames, as shares of the picture and of all that changes. Passers-by leave little. */
    private static final double MIN_OBJECT_SHARE = 0.02;

    private static final double MIN_OBJECT_SHARE_OF_CHANGE = 0.2;

    /** An object has gaps up to this size in which it happens to look like the plate. */
    private static final int MAX_GAP_PIXELS = 9;

    static Optional<StillBackground> find(Survey survey) {
        if (survey.evenSamples().size() < MIN_SAMPLES || survey.stillShareOfBorder() < MIN_STILL_SHARE_OF_BORDER) {
            return Optional.empty();
        }
        try (Mats mats = new Mats()) {
            Mat changed = survey.changed(mats);
            Mat still = mats.create();
            Core.bitwise_not(changed, still);
            MatOfDouble deviation = mats.own(new MatOfDouble());
            Core.meanStdDev(survey.brightest(mats), mats.own(new MatOfDouble()), deviation, still);
            StillBackground background = new StillBackground(median(survey.evenSamples(), mats));
            double least = Math.max(MIN_OBJECT_SHARE, MIN_OBJECT_SHARE_OF_CHANGE * Pixels.share(changed));
            return deviation.toArray()[0] >= MIN_DEVIATION
                            && background.objectShare(survey.evenSamples(), mats) >= least
                    ? Optional.of(background)
                    : Optional.empty();
        }
    }

    private static Image median(List<Image> samples, Mats mats) {
        List<Mat> small = samples.stream()
                .map(sample -> OpenCv.shrink(Images.view(sample, mats), MAX_PIXELS, mats))
                .toList();
        Mat rows = mats.create();
        Core.vconcat(
                small.stream()
                        .map(sample -> mats.own(mats.own(sample.clone()).reshape(1, 1)))
                        .toList(),
                rows);
        Core.sort(rows, rows, Core.SORT_EVERY_COLUMN | Core.SORT_ASCENDING);
        return OpenCv.toImage(mats.own(
                mats.own(rows.row(small.size() / 2)).reshape(1, small.get(0).rows())));
    }

    private double objectShare(List<Image> samples, Mats mats) {
        Mat covered = mats.own(Mat.zeros(plate.height(), plate.width(), CvType.CV_32F));
        samples.forEach(sample -> Imgproc.accumulate(foreground(sample, mats), covered));
        Imgproc.threshold(covered, covered, 255 * 0.6 * samples.size(), 1, Imgproc.THRESH_BINARY);
        return Pixels.share(covered);
    }

    /** White where a picture differs from the plate, at the plate's size. */
    private Mat foreground(Image picture, Mats mats) {
        Mat differing = mats.create();
        Imgproc.resize(
                Images.view(picture, mats),
                differing,
                new Size(plate.width(), plate.height()),
                0,
                0,
                Imgproc.INTER_AREA);
        Core.absdiff(differing, Images.view(plate, mats), differing);
        Imgproc.threshold(differing, differing, Survey.MIN_CHANGE - 1, 255, Imgproc.THRESH_BINARY);
        Imgproc.morphologyEx(
                differing,
                differing,
                Imgproc.MORPH_CLOSE,
                mats.own(Mat.ones(MAX_GAP_PIXELS, MAX_GAP_PIXELS, CvType.CV_8U)));
        return differing;
    }

    FrameSource maskedIn(FrameSource frames) {
        return new FilteredSource(frames) {
            @Override
            public Optional<Frame> next() {
                return super.next().map(frame -> {
                    try (Mats mats = new Mats()) {
                        Mat open = foreground(frame.image(), mats);
                        Imgproc.resize(open, open, new Size(width(), height()));
                        return Images.masked(frame, OpenCv.toImage(open));
                    }
                });
            }

            @Override
            public List<String> warnings() {
                return Stream.concat(super.warnings().stream(), Stream.of(WARNING))
                        .toList();
            }
        };
    }
}
