package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.StoredShape;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Makes a calibration serve the frames as they are, or says why it cannot.
 *
 * @param notices receives what was changed
 * @param doubts receives what looks wrong
 */
public record CameraFit(Cameras cameras, Consumer<String> notices, Consumer<String> doubts) {
    /** A span is the longer side over the focal length: 23 at 170 degrees, 6.3 for a panorama, 0.1 at 6 degrees. */
    private static final double MAX_SPAN = 24;

    private static final double MAX_PLAUSIBLE_SPAN = 8;
    private static final double MIN_PLAUSIBLE_SPAN = 0.1;
    /** As a share of the image's size. */
    private static final double MAX_OFF_CENTRE = 0.12;

    private static final double MAX_FOCAL_RATIO = 1.5;

    public CalibratedCamera fit(Calibration lens, Presentation shown) {
        boolean sized = lens.values().containsKey("width") || lens.values().containsKey("height");
        CalibratedCamera camera = cameras.create(sized ? lens : withLikeliestSize(lens, shown));
        boolean upright = hasShape(camera, shown.width(), shown.height())
                || hasShape(camera, shown.turnedWidth(), shown.turnedHeight());
        StoredShape stored = shown.stored();
        if (!upright
                && (hasShape(camera, stored.width(), stored.height())
                        || hasShape(camera, shown.stretchedWidth(), stored.height()))) {
            notices.accept(lens.origin() + " is for the pictures as stored, so it is " + shown.describe(" with them"));
            camera = stored.mirrored() ? new CameraChange(cameras, camera).mirrored() : camera;
            for (int turn = 0; turn < shown.quarterTurns(); turn++) {
                camera = new CameraChange(cameras, camera).turned();
            }
        } else if (shown.quarterTurns() != 0 || stored.mirrored()) {
            notices.accept("the pictures are " + shown.describe("") + ", as their tag says, and " + lens.origin()
                    + " is taken to be for them upright");
        }
        if (shown.turnedWidth() * shown.turnedHeight() != shown.width() * shown.height()
                && hasShape(camera, shown.turnedWidth(), shown.turnedHeight())) {
            notices.accept(
                    lens.origin() + " is for the stored pixels, which are not square, so it is stretched with them");
            camera = stretched(camera, shown.width(), shown.height());
        }
        camera = resized(camera, shown.width(), shown.height());
        judge(camera, sized);
        return camera;
    }

    /** Of the stored, stretched and shown sizes, the one with the principal point nearest its middle. */
    private static Calibration withLikeliestSize(Calibration lens, Presentation shown) {
        StoredShape stored = shown.stored();
        return Stream.of(
                        lens.with("width", shown.width()).with("height", shown.height()),
                        lens.with("width", stored.width()).with("height", stored.height()),
                        lens.with("width", shown.stretchedWidth()).with("height", stored.height()))
                .min(Comparator.comparingDouble(CameraFit::offCentre))
                .orElseThrow();
    }

    private CalibratedCamera stretched(CalibratedCamera camera, int width, int height) {
        return new CameraChange(cameras, camera)
                .resized(width, height, (double) camera.width() / width, (double) camera.height() / height);
    }

    /** Sides are rounded to whole pixels; any more is a crop, such as lies between KITTI's sequences. */
    static boolean hasShape(CameraModel camera, int width, int height) {
        double mismatch = Math.abs((double) camera.width() * height - (double) camera.height() * width);
        return mismatch <= Math.max(Math.max(camera.width(), camera.height()), Math.max(width, height));
    }

    private CalibratedCamera resized(CalibratedCamera camera, int width, int height) {
        if (camera.width() == width && camera.height() == height) {
            return camera;
        }
        String sizes = camera.calibration().origin() + ": the calibration is for " + camera.width() + "x"
                + camera.height() + " images, but the frames are " + width + "x" + height;
        if (!hasShape(camera, width, height)) {
            throw new InputException(sizes + ", which is another shape; calibrate at that size"
                    + (hasShape(camera, height, width) ? ", or turn the frames, which have no rotation tag" : ""));
        }
        notices.accept(sizes + ": it is rescaled, which is right unless the frames were cropped");
        return stretched(camera, width, height);
    }

    private static double offCentre(Calibration lens) {
        double across = lens.number("cx") / lens.number("width") - 0.5;
        return Math.max(Math.abs(across), Math.abs(lens.number("cy") / lens.number("height") - 0.5));
    }

    private static double span(CalibratedCamera camera) {
        Calibration lens = camera.calibration();
        return Math.max(camera.width(), camera.height()) / Math.sqrt(lens.number("fx") * lens.number("fy"));
    }

    private static String implausibleFocal(CalibratedCamera camera) {
        Calibration lens = camera.calibration();
        String focal = String.format(Locale.ROOT, "(%.2f, %.2f)", lens.number("fx"), lens.number("fy"));
        return lens.origin() + ": the focal length " + focal + " is implausible for " + camera.width() + "x"
                + camera.height() + " images";
    }

    /** Refuses a focal length with which no footage could be tracked. */
    public static CalibratedCamera usable(CalibratedCamera camera) {
        if (span(camera) > MAX_SPAN) {
            throw new InputException(implausibleFocal(camera) + "; it must be in pixels, not millimetres");
        }
        return camera;
    }

    private void judge(CalibratedCamera camera, boolean sized) {
        Calibration lens = camera.calibration();
        String images = camera.width() + "x" + camera.height() + " images";
        double stretch = lens.number("fx") / lens.number("fy");
        if (span(camera) > MAX_PLAUSIBLE_SPAN
                || span(camera) < MIN_PLAUSIBLE_SPAN
                || Math.max(stretch, 1 / stretch) > MAX_FOCAL_RATIO) {
            doubts.accept(implausibleFocal(camera) + "; check that it is in pixels, and of these frames");
        }
        if (offCentre(lens) > MAX_OFF_CENTRE) {
            double cx = lens.number("cx");
            double cy = lens.number("cy");
            String far = String.format(Locale.ROOT, "the principal point (%.1f, %.1f) is far from the middle", cx, cy);
            String remedy = ". The file states no size; if it is for about " + Math.round(2 * cx + 1) + "x"
                    + Math.round(2 * cy + 1) + ", print it with 'loupe camera' and add the width and height";
            doubts.accept(lens.origin() + ": " + far + " of the " + images + (sized ? "" : remedy));
        }
    }
}
