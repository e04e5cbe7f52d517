package dev.loupe.opencv;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.opencv.global.opencv_core;
import org.bytedeco.opencv.opencv_java;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** Loads the {@code org.opencv} API and converts images. A {@code Mat} holds native memory: see {@link Mats}. */
public final class OpenCv {
    /** What the Java binding links against on Linux, each after its own dependencies. */
    private static final String MODULES =
            "core imgproc flann features2d calib3d dnn video imgcodecs videoio plot objdetect"
                    + " photo ml phase_unwrapping tracking face bioinspired bgsegm aruco ximgproc xfeatures2d wechat_qrcode"
                    + " structured_light text saliency img_hash dnn_superres xphoto";

    private static boolean loaded;

    private OpenCv() {}

    /** Call before any use of {@code org.opencv}; later calls do nothing. */
    public static synchronized void load() {
        if (loaded) {
            return;
        }
        if (Loader.getPlatform().startsWith("linux")) {
            loadOpenBlas();
            loadWithoutGtk();
        } else {
            Loader.load(opencv_java.class);
        }
        // The runtime owns the threads; a pool inside OpenCV would only compete with them.
        Core.setNumThreads(0);
        loaded = true;
    }

    /** JavaCPP's search for it takes half a second and loads it twice, so it is spared where the files are known. */
    private static void loadOpenBlas() {
        if (!Loader.getPlatform().equals("linux-x86_64")) {
            Loader.load(opencv_core.class);
            return;
        }
        for (String name : List.of("libgcc_s.so.1", "libquadmath.so.0", "libgfortran.so.5", "libopenblas.so.0")) {
            loadLibrary("openblas", name);
        }
    }

    /** JavaCPP's own loader also pulls in highgui, which fails without GTK 2. */
    private static void loadWithoutGtk() {
        String suffix = ".so." + opencv_core.CV_VERSION_MAJOR
                + String.format(Locale.ROOT, "%02d", opencv_core.CV_VERSION_MINOR);
        for (String module : MODULES.split(" ", -1)) {
            loadLibrary("opencv", "libopencv_" + module + suffix);
        }
        loadLibrary("opencv", "libopencv_java.so");
    }

    private static void loadLibrary(String jar, String name) {
        try {
            File file = Loader.cacheResource(
                    opencv_java.class, "/org/bytedeco/" + jar + "/" + Loader.getPlatform() + "/" + name);
            if (file == null) {
                throw new UnsatisfiedLinkError("the " + jar + " jar for " + Loader.getPlatform() + " has no " + name);
            }
            System.load(file.getAbsolutePath());
        } catch (IOException e) {
            throw new UncheckedIOException("cannot unpack " + name, e);
        }
    }

    /** A read-only view of an image, with no copy; valid while the image is reachable. */
    public static Mat view(Image image) {
        return new Mat(image.height(), image.width(), CvType.CV_8UC1, image.pixels(), image.stride());
    }

    /** Copies an 8-bit grey matrix. */
    public static Image toImage(Mat grey) {
        Image image =
                new Image(ByteBuffer.allocateDirect(grey.cols() * grey.rows()), grey.cols(), grey.rows(), grey.cols());
        try (Mats mats = new Mats()) {
            grey.copyTo(mats.own(view(image)));
        }
        return image;
    }

    /** Copies an 8-bit matrix of one or three channels. */
    public static Photo toPhoto(Mat picture) {
        return new Photo(picture.cols(), picture.rows(), bytes(picture));
    }

    /** Copies a photo into a matrix that the caller must release. */
    public static Mat toMat(Photo photo) {
        Mat picture = new Mat(photo.height(), photo.width(), CvType.CV_8UC(photo.channels()));
        picture.put(0, 0, photo.pixels());
        return picture;
    }

    /** A frame in colour if it has any, otherwise in grey. */
    public static Photo photoOf(Frame frame) {
        load();
        try (Mats mats = new Mats()) {
            return frame.colour()
                    .map(Supplier::get)
                    .orElseGet(() -> toPhoto(mats.own(view(mats.keep(frame).image()))));
        }
    }

    /** The picture itself, or a copy reduced by the least whole number that leaves at most {@code pixels}. */
    public static Mat shrink(Mat picture, double pixels, Mats mats) {
        double factor = Math.ceil(Math.sqrt(picture.total() / pixels));
        if (factor <= 1) {
            return picture;
        }
        Mat small = mats.create();
        Imgproc.resize(picture, small, new Size(), 1 / factor, 1 / factor, Imgproc.INTER_AREA);
        return small;
    }

    /** The quality runs from 0 to 100. */
    public static byte[] toJpeg(Mat picture, int quality) {
        try (Mats mats = new Mats()) {
            MatOfByte jpeg = mats.own(new MatOfByte());
            MatOfInt settings = mats.own(new MatOfInt(Imgcodecs.IMWRITE_JPEG_QUALITY, quality));
            Imgcodecs.imencode(".jpg", picture, jpeg, settings);
            return jpeg.toArray();
        }
    }

    /** The row-major bytes of an 8-bit matrix. */
    public static byte[] bytes(Mat matrix) {
        byte[] bytes = new byte[(int) matrix.total() * matrix.channels()];
        if (bytes.length > 0) {
            matrix.get(0, 0, bytes);
        }
        return bytes;
    }
}
