package dev.loupe.io.output;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** An ideal pinhole camera that shows part of what a real one sees, since the tools after COLMAP take no other. */
final class PinholeView {
    private static final double WIDEST_HALF = Math.toRadians(55);
    private static final int QUALITY = 95;

    private final CameraModel source;
    private final LensBend bend;
    private final Rotation viewFromCamera;
    private final double focal;
    private final double cx;
    private final double cy;
    private final int width;
    private final int height;
    private float[] sourcePixels = new float[0];

    /** It has the scale of {@code lens} on its axis, and as much of that image as a pinhole can hold. */
    private PinholeView(CameraModel source, LensBend bend, CameraModel lens, Rotation cameraFromView) {
        this.source = source;
        this.bend = bend;
        viewFromCamera = cameraFromView.inverse();
        double[] centre = {(lens.width() - 1) / 2.0, (lens.height() - 1) / 2.0};
        lens.project(new Vec3(0, 0, 1), centre);
        focal = 1 / lens.pixelAngle(centre[0], centre[1]);
        int reach = (int) (2 * focal * Math.tan(WIDEST_HALF));
        width = Math.min(lens.width(), reach);
        height = Math.min(lens.height(), reach);
        cx = width < lens.width() ? (width - 1) / 2.0 : centre[0];
        cy = height < lens.height() ? (height - 1) / 2.0 : centre[1];
    }

    /** One for a camera, one for each member of a rig, and four round a panorama. */
    static List<PinholeView> of(CameraModel camera, LensBend bend) {
        if (camera instanceof Rig rig) {
            return rig.members().stream()
                    .map(member -> new PinholeView(
                            rig, bend, member.camera(), member.rigFromCamera().rotation()))
                    .toList();
        }
        return IntStream.range(0, camera.project(new Vec3(0, 0, -1), new double[2]) ? 4 : 1)
                .mapToObj(quarter ->
                        new PinholeView(camera, bend, camera, Rotation.exp(new Vec3(0, quarter * Math.PI / 2, 0))))
                .toList();
    }

    Rotation viewFromCamera() {
        return viewFromCamera;
    }

    /** As a row of cameras.txt has it after the id. COLMAP puts the first pixel's centre at 0.5. */
    String describe() {
        return "PINHOLE " + width + " " + height + " " + Numbers.row(focal, focal, cx + 0.5, cy + 0.5);
    }

    /** In COLMAP's pixels, as x and y; empty if it is out of view. */
    Optional<Vec3> pixel(Vec3 pointInCamera) {
        Vec3 point = viewFromCamera.apply(pointInCamera);
        return Optional.of(
                        new Vec3(focal * point.x() / point.z() + cx + 0.5, focal * point.y() / point.z() + cy + 0.5, 0))
                .filter(pixel ->
                        point.z() > 0 && pixel.x() >= 0 && pixel.x() <= width && pixel.y() >= 0 && pixel.y() <= height);
    }

    /** The JPEG that this view would have taken. */
    byte[] render(byte[] jpeg) {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            Mat places = mats.own(new Mat(height, width, CvType.CV_32FC2));
            places.put(0, 0, sourcePixels());
            Mat seen = mats.create();
            Imgproc.remap(
                    mats.own(Imgcodecs.imdecode(mats.own(new MatOfByte(jpeg)), Imgcodecs.IMREAD_COLOR)),
                    seen,
                    places,
                    mats.create(),
                    Imgproc.INTER_CUBIC);
            return OpenCv.toJpeg(seen, QUALITY);
        }
    }

    private float[] sourcePixels() {
        if (sourcePixels.length == 0) {
            sourcePixels = new float[2 * width * height];
            LensBend undo = new LensBend(-bend.coefficient());
            for (int i = 0; i < width * height; i++) {
                int row = i / width;
                double[] pixel = {-width, -height};
                source.project(
                        undo.apply(viewFromCamera.inverse().apply(new Vec3(i % width - cx, row - cy, focal).unit())),
                        pixel);
                sourcePixels[2 * i] = (float) pixel[0];
                sourcePixels[2 * i + 1] = (float) pixel[1];
            }
        }
        return sourcePixels;
    }
}
