package dev.loupe.runtime.internal.footage;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import java.util.Optional;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Shows the frames of each stretch as the run's own camera would have taken them, and masks what they do not cover. */
public final class ResampledSource extends FilteredSource {
    /** Places are worked out for every so many pixels, and interpolated between. */
    private static final int GRID = 4;

    /** Corners along the edge of what is covered would not move with the world. */
    private static final int MARGIN = 17;

    private static final int REMEMBERED = 4;

    private final CalibratedCamera camera;
    private final LoadingCache<Calibration, float[]> grids;

    public ResampledSource(FrameSource frames, CalibratedCamera camera, Cameras cameras) {
        super(frames);
        this.camera = camera;
        grids = CacheBuilder.newBuilder()
                .maximumSize(REMEMBERED)
                .build(CacheLoader.from(lens -> grid(cameras.create(lens))));
    }

    private int columns() {
        return (width() + GRID - 1) / GRID + 2;
    }

    private int rows() {
        return (height() + GRID - 1) / GRID + 2;
    }

    /** It has one more cell on each side, since enlarging does not extrapolate. */
    private float[] grid(CameraModel own) {
        float[] places = new float[2 * columns() * rows()];
        for (int i = 0; i < places.length / 2; i++) {
            int row = i / columns();
            double[] pixel = {-width(), -height()};
            own.project(camera.unproject((i % columns() - 0.5) * GRID - 0.5, (row - 0.5) * GRID - 0.5), pixel);
            places[2 * i] = (float) pixel[0];
            places[2 * i + 1] = (float) pixel[1];
        }
        return places;
    }

    @Override
    public Optional<Frame> next() {
        return super.next()
                .map(frame -> camera.estimate()
                        .stretchOf(frame.index())
                        .map(stretch -> resample(
                                frame,
                                grids.getUnchecked(stretch.calibration()),
                                stretch.calibration().number("fx")
                                        / camera.calibration().number("fx")))
                        .orElse(frame));
    }

    private Frame resample(Frame frame, float[] grid, double shrink) {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            Mat places = places(grid, mats);
            Mat open = frame.mask().isPresent()
                    ? mats.own(OpenCv.view(frame.mask().get()))
                    : mats.own(new Mat(height(), width(), CvType.CV_8U, Scalar.all(255)));
            Mat mask = mats.create();
            Imgproc.remap(open, mask, places, mats.create(), Imgproc.INTER_NEAREST);
            Imgproc.erode(mask, mask, mats.own(Mat.ones(MARGIN, MARGIN, CvType.CV_8U)));
            return new Frame(
                    frame.index(),
                    frame.time(),
                    OpenCv.toImage(remap(mats.own(OpenCv.view(frame.image())), places, shrink, mats)),
                    Optional.of(OpenCv.toImage(mask)),
                    frame.colour().map(photo -> () -> resample(photo.get(), grid, shrink)));
        }
    }

    private Photo resample(Photo photo, float[] grid, double shrink) {
        try (Mats mats = new Mats()) {
            Mat picture = mats.own(new Mat(photo.height(), photo.width(), CvType.CV_8UC(photo.channels())));
            picture.put(0, 0, photo.pixels());
            return OpenCv.toPhoto(remap(picture, places(grid, mats), shrink, mats));
        }
    }

    private Mat places(float[] grid, Mats mats) {
        Mat coarse = mats.own(new Mat(rows(), columns(), CvType.CV_32FC2));
        coarse.put(0, 0, grid);
        Mat fine = mats.create();
        Imgproc.resize(coarse, fine, new Size(), GRID, GRID, Imgproc.INTER_LINEAR);
        return mats.own(fine.submat(GRID, GRID + height(), GRID, GRID + width()));
    }

    private static Mat remap(Mat picture, Mat places, double shrink, Mats mats) {
        Mat smooth = picture;
        if (shrink > 1.3) {
            smooth = mats.create();
            Imgproc.GaussianBlur(picture, smooth, new Size(), 0.4 * Math.sqrt(shrink * shrink - 1));
        }
        Mat seen = mats.create();
        Imgproc.remap(smooth, seen, places, mats.create(), Imgproc.INTER_CUBIC);
        return seen;
    }
}
