package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A few frames from all over a recording, and which of their pixels change. The reading stops as soon as most of the
 * picture's border has changed, which in ordinary footage takes a few frames.
 */
final class Survey {
    /** In grey levels: more than noise and compression make. */
    static final int MIN_CHANGE = 14;

    private static final double MAX_PIXELS = 600_000;
    private static final int EVEN_SAMPLES = 12;

    /** Of the border: as much as lies beside a circle that is cut at the top and the bottom. */
    private static final double MIN_STILL_SHARE = 0.33;

    private final int factor;
    private final List<Image> samples = new ArrayList<>();
    private final byte[] darkest;
    private final byte[] brightest;
    private final int width;
    private final int height;
    private int firstEven;
    private boolean still = true;

    /** Reads on from the source's next frame, for {@code count} frames at most. */
    Survey(FrameSource source, int count) {
        factor = (int) Math.ceil(Math.sqrt((double) source.width() * source.height() / MAX_PIXELS));
        width = source.width() / factor;
        height = source.height() / factor;
        darkest = new byte[width * height];
        brightest = new byte[width * height];
        Arrays.fill(darkest, (byte) 255);
        FrameSource frames = new ReducedSource(source, factor);
        boolean counted = source.frameCount().isPresent();
        int evenStep = Math.max(1, count / EVEN_SAMPLES);
        long read = 0;
        while (still && read < count) {
            Optional<Frame> frame = frames.nextReadable(reportedInItsTurn -> {});
            if (frame.isEmpty()) {
                break;
            }
            add(frame.get().image());
            // The steps double until they are even. With no count of the frames, they grow slowly.
            int step = (int) Math.min(evenStep, Math.max(3, counted ? read : read / 3));
            if (counted) {
                firstEven = step < evenStep ? samples.size() : firstEven;
            } else {
                firstEven = Math.max(0, samples.size() - EVEN_SAMPLES);
            }
            still = stillShareOfBorder() >= MIN_STILL_SHARE;
            read += step;
            frames.skip(still && read < count ? step - 1 : 0);
        }
    }

    private void add(Image sample) {
        samples.add(sample);
        try (Mats mats = new Mats()) {
            Mat smooth = mats.create();
            Imgproc.blur(Images.view(sample, mats), smooth, new Size(3, 3));
            Mat extreme = mats.create();
            Core.min(smooth, matOf(darkest, mats), extreme);
            extreme.get(0, 0, darkest);
            Core.max(smooth, matOf(brightest, mats), extreme);
            extreme.get(0, 0, brightest);
        }
    }

    private Mat matOf(byte[] pixels, Mats mats) {
        Mat picture = mats.own(new Mat(height, width, CvType.CV_8U));
        picture.put(0, 0, pixels);
        return picture;
    }

    double stillShareOfBorder() {
        int changed = 0;
        for (int x = 0; x < width; x++) {
            changed += changes(x) + changes((height - 1) * width + x);
        }
        for (int y = 0; y < height; y++) {
            changed += changes(y * width) + changes((y + 1) * width - 1);
        }
        return 1 - changed / (2.0 * (width + height));
    }

    private int changes(int pixel) {
        return (brightest[pixel] & 0xFF) - (darkest[pixel] & 0xFF) >= MIN_CHANGE ? 1 : 0;
    }

    /** Whether something round the picture has stood still throughout. */
    boolean hasStillBorder() {
        return still && !samples.isEmpty();
    }

    /** The whole number by which the frames were divided. */
    int factor() {
        return factor;
    }

    List<Image> samples() {
        return samples;
    }

    /** Those that lie at even steps through the recording. */
    List<Image> evenSamples() {
        return samples.subList(firstEven, samples.size());
    }

    /** White where a pixel has changed. */
    Mat changed(Mats mats) {
        Mat range = mats.create();
        Core.subtract(brightest(mats), matOf(darkest, mats), range);
        Imgproc.threshold(range, range, MIN_CHANGE - 1, 255, Imgproc.THRESH_BINARY);
        return range;
    }

    /** Each pixel's highest grey value. */
    Mat brightest(Mats mats) {
        return matOf(brightest, mats);
    }
}
