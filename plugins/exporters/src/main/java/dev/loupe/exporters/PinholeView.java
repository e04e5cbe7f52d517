package dev.loupe.exporters;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.PosedImage;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/**
 * An ideal pinhole camera that shows part of what a real one sees. The tools after COLMAP take no other, and many take
 * its principal point to be in the middle, so it is.
 */
record PinholeView(Rotation viewFromCamera, double focal, int width, int height) {
    private static final double MAX_HALF_ANGLE = Math.toRadians(55);

    private static final int HEIGHTS_TRIED = 200;

    /**
     * One for a camera, one for each member of a rig, and four round a panorama.
     *
     * @param lit the part of the image that is no black bar
     */
    static List<PinholeView> of(PosedImage posed, LensBend distortion, Rect lit) {
        if (posed.camera() instanceof Rig rig) {
            return rig.members().stream()
                    .map(member -> ofMember(member, posed.scale()))
                    .toList();
        }
        PinholeView ahead = largest(posed.camera(), distortion, posed.scale(), lit);
        return IntStream.range(0, LensBend.suits(posed.camera()) ? 1 : 4)
                .mapToObj(quarter -> ahead.turned(Rotation.exp(new Vec3(0, quarter * Math.PI / 2, 0))))
                .toList();
    }

    private static PinholeView ofMember(Rig.Member member, int scale) {
        Rect all = new Rect(
                0, 0, scale * member.camera().width(), scale * member.camera().height());
        return largest(member.camera(), LensBend.NONE, scale, all)
                .turned(member.rigFromCamera().rotation());
    }

    private PinholeView turned(Rotation cameraFromView) {
        return new PinholeView(cameraFromView.inverse(), focal, width, height);
    }

    /** It has the scale of the lens on its axis, and the largest area in which every pixel shows something. */
    private static PinholeView largest(CameraModel lens, LensBend distortion, int scale, Rect lit) {
        double[] centre = {(lens.width() - 1) / 2.0, (lens.height() - 1) / 2.0};
        lens.project(new Vec3(0, 0, 1), centre);
        double focal = scale / lens.pixelAngle(centre[0], centre[1]);
        int reach = (int) (2 * focal * Math.tan(MAX_HALF_ANGLE));
        int tallest = Math.min(scale * lens.height(), reach);
        int width = Math.min(scale * lens.width(), reach);
        LensBend undo = new LensBend(-distortion.coefficient());
        BiPredicate<Integer, Integer> cornersShow =
                (w, h) -> IntStream.range(0, 4).allMatch(corner -> {
                    Vec3 ray = new Vec3((corner % 2 - 0.5) * (w - 1), (corner < 2 ? -0.5 : 0.5) * (h - 1), focal);
                    double[] pixel = new double[2];
                    return lens.project(undo.apply(ray.unit()), pixel)
                            && lit.contains(new Point((pixel[0] + 0.5) * scale, (pixel[1] + 0.5) * scale));
                });
        PinholeView best = new PinholeView(Rotation.IDENTITY, focal, 0, 0);
        for (int step = 0; step <= HEIGHTS_TRIED; step++) {
            int height = Math.max(1, tallest * step / HEIGHTS_TRIED);
            // A pincushion's edge comes nearest in the middle of a side.
            int probe = width;
            if (!IntStream.rangeClosed(0, 8).allMatch(i -> cornersShow.test(Math.max(1, probe * i / 32), height))) {
                break;
            }
            while (width > 1 && !cornersShow.test(width, height)) {
                width--;
            }
            if ((long) width * height > (long) best.width * best.height) {
                best = new PinholeView(Rotation.IDENTITY, focal, width, height);
            }
        }
        if (Math.min(best.width, best.height) < 16) {
            throw new InputException(
                    "the principal point is at the edge of the picture, so no image can be cut round it");
        }
        return best;
    }

    /** As x and y from the image's corner, where the first pixel's centre is 0.5; empty if it is out of view. */
    Optional<Vec3> pixel(Vec3 pointInCamera) {
        Vec3 point = viewFromCamera.apply(pointInCamera);
        double x = focal * point.x() / point.z() + width / 2.0;
        double y = focal * point.y() / point.z() + height / 2.0;
        boolean shown = point.z() > 0 && x >= 0 && x < width && y >= 0 && y < height;
        return shown ? Optional.of(new Vec3(x, y, 0)) : Optional.empty();
    }

    /** The bearing, in the camera's frame, of such a pixel. */
    Vec3 bearing(double x, double y) {
        return viewFromCamera.inverse().apply(new Vec3(x - width / 2.0, y - height / 2.0, focal).unit());
    }
}
