package example;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.Optional;
import org.jspecify.annotations.NullMarked;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.imgproc.Imgproc;

/**
 * A frame filter that looks at earlier frames and poses.
 *
 * <pre>loupe run walk.mp4 --plugins PassersBy.java --set filters=passers-by --out out</pre>
 */
@NullMarked
@Part(name = "passers-by", doc = "Masks what changes in the picture while the camera does not turn or move.")
final class PassersBy implements FrameFilter {
    private static final double MAX_TURN_RADIANS = 1e-3;

    /** In the map's unit, which is about the first baseline. */
    private static final double MAX_STEP = 1e-2;

    private static final int MIN_CHANGE = 25;
    private static final int MARGIN_PIXELS = 7;

    @Override
    public boolean readsPoses() {
        return true;
    }

    @Override
    public FrameSource filter(FrameSource frames, Context context) {
        return new FilteredSource(frames) {
            private Optional<Image> last = Optional.empty();

            @Override
            public Optional<Frame> next() {
                Optional<Frame> next = super.next();
                Optional<Image> before = last;
                last = next.map(Frame::image);
                return next.map(frame -> before.isPresent() && stood(frame.index() - 1, context)
                        ? Images.masked(frame, unchanged(before.get(), frame.image()))
                        : frame);
            }
        };
    }

    private static boolean stood(int frame, Context context) {
        return context.pose(frame - 1)
                .flatMap(earlier -> context.pose(frame).map(earlier.inverse()::times))
                .filter(motion -> motion.rotation().angle() < MAX_TURN_RADIANS
                        && motion.translation().norm() < MAX_STEP)
                .isPresent();
    }

    private static Image unchanged(Image before, Image after) {
        try (Mats mats = new Mats()) {
            Mat first = Images.view(before, mats);
            Mat mask = mats.create();
            Core.absdiff(first, Images.view(after, mats), mask);
            Imgproc.threshold(mask, mask, MIN_CHANGE, 255, Imgproc.THRESH_BINARY_INV);
            Imgproc.erode(mask, mask, mats.create(), new Point(-1, -1), MARGIN_PIXELS);
            return OpenCv.toImage(mask);
        }
    }
}
