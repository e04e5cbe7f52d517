package dev.loupe.runtime.internal.footage;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.opencv.Warp;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import java.util.Optional;
import java.util.function.Supplier;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Shows the frames of each stretch as the run's own camera would have taken them, and masks what they do not cover. */
public final class ResampledSource extends FilteredSource {
    private static final int CELL_PIXELS = 4;

    /** Corners along the edge of what is covered would not move with the world. */
    private static final int EROSION_PIXELS = 17;

    private static final double MAX_UNSMOOTHED_SHRINK = 1.3;
    private static final int MAX_CACHED_WARPS = 4;

    private final CalibratedCamera camera;
    private final LoadingCache<Calibration, Warp> warps;

    public ResampledSource(FrameSource frames, CalibratedCamera camera, Cameras cameras) {
        super(frames);
        this.camera = camera;
        warps = CacheBuilder.newBuilder()
                .maximumSize(MAX_CACHED_WARPS)
                .build(CacheLoader.from(lens -> warpFrom(cameras.create(lens))));
    }

    private Warp warpFrom(CameraModel own) {
        return new Warp(width(), height(), CELL_PIXELS, (x, y, pixel) -> {
            // A ray that the lens cannot project lands far outside the image.
            pixel[0] = -width();
            pixel[1] = -height();
            own.project(camera.unproject(x, y), pixel);
        });
    }

    @Override
    public Optional<Frame> next() {
        return super.next().map(this::resample);
    }

    private Frame resample(Frame frame) {
        Optional<CameraEstimate.Stretch> stretch = camera.estimate().stretchOf(frame.index());
        if (stretch.isEmpty()) {
            return frame;
        }
        Calibration lens = stretch.get().calibration();
        Warp warp = warps.getUnchecked(lens);
        double shrink = lens.number("fx") / camera.calibration().number("fx");
        try (Mats mats = new Mats()) {
            Mat open = Images.view(Pixels.maskOf(frame), mats);
            Mat mask = warp.apply(open, Imgproc.INTER_NEAREST, Core.BORDER_CONSTANT, mats);
            Imgproc.erode(mask, mask, mats.own(Mat.ones(EROSION_PIXELS, EROSION_PIXELS, CvType.CV_8U)));
            Image image = OpenCv.toImage(remap(Images.view(frame.image(), mats), warp, shrink, mats));
            Optional<Supplier<Photo>> colour = frame.colour().map(photo -> () -> resample(photo.get(), warp, shrink));
            return new Frame(frame.index(), frame.time(), image, Optional.of(OpenCv.toImage(mask)), colour);
        }
    }

    private static Photo resample(Photo photo, Warp warp, double shrink) {
        try (Mats mats = new Mats()) {
            return OpenCv.toPhoto(remap(mats.own(OpenCv.toMat(photo)), warp, shrink, mats));
        }
    }

    private static Mat remap(Mat picture, Warp warp, double shrink, Mats mats) {
        Mat smooth = picture;
        if (shrink > MAX_UNSMOOTHED_SHRINK) {
            smooth = mats.create();
            Imgproc.GaussianBlur(picture, smooth, new Size(), 0.4 * Math.sqrt(shrink * shrink - 1));
        }
        return warp.apply(smooth, Imgproc.INTER_CUBIC, Core.BORDER_CONSTANT, mats);
    }
}
