package dev.loupe.cli.calibrate;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.opencv.calib3d.Calib3d;
import org.opencv.core.CvException;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Point;
import org.opencv.core.Size;

/**
 * The camera that explains some views of a board.
 *
 * @param camera in the keys of the camera JSON
 * @param error the RMS distance of the corners from where it puts them, in pixels
 */
public record LensFit(Map<String, Object> camera, int width, int height, int views, double error) {
    /** Boards that are all parallel leave the focal length open, however small the error. */
    private static final double MIN_TILT_RADIANS = Math.toRadians(8);

    private static final String REMEDY = "; show the board at clearly different tilts, and near the picture's edges";

    public static LensFit of(Chessboard board, List<List<Point>> views, int width, int height, boolean fisheye) {
        try (Mats mats = new Mats()) {
            List<Mat> grids = Collections.nCopies(views.size(), mats.own(board.grid()));
            List<Mat> corners = views.stream()
                    .<Mat>map(view -> mats.own(new MatOfPoint2f(view.toArray(Point[]::new))))
                    .toList();
            Mat matrix = mats.create();
            Mat distortion = mats.create();
            List<Mat> turns = new ArrayList<>();
            List<Mat> shifts = new ArrayList<>();
            Size size = new Size(width, height);
            int flags = Calib3d.fisheye_CALIB_RECOMPUTE_EXTRINSIC | Calib3d.fisheye_CALIB_FIX_SKEW;
            double error = fisheye
                    ? Calib3d.fisheye_calibrate(grids, corners, size, matrix, distortion, turns, shifts, flags)
                    : Calib3d.calibrateCamera(grids, corners, size, matrix, distortion, turns, shifts);
            Stream.concat(turns.stream(), shifts.stream()).forEach(mats::own);
            if (!Double.isFinite(error) || widestTilt(turns) < MIN_TILT_RADIANS) {
                throw new InputException("the views are too alike to tell the focal length" + REMEDY);
            }
            double[] k = numbers(matrix);
            Map<String, Object> camera = new LinkedHashMap<>();
            camera.put("model", fisheye ? "fisheye" : "pinhole");
            camera.put("width", width);
            camera.put("height", height);
            camera.putAll(new TreeMap<>(Map.of("fx", k[0], "fy", k[4])));
            camera.putAll(new TreeMap<>(Map.of("cx", k[2], "cy", k[5])));
            camera.put("distortion", Arrays.stream(numbers(distortion)).boxed().toList());
            return new LensFit(camera, width, height, views.size(), error);
        } catch (CvException e) {
            throw new InputException("no camera fits these views" + REMEDY, e);
        }
    }

    private static double widestTilt(List<Mat> turns) {
        List<Vec3> normals = turns.stream()
                .map(turn -> Rotation.exp(Vec3.at(numbers(turn), 0)).apply(new Vec3(0, 0, 1)))
                .toList();
        return normals.stream()
                .flatMapToDouble(a -> normals.stream()
                        .mapToDouble(b -> Math.asin(Math.min(1, a.cross(b).norm()))))
                .max()
                .orElse(0);
    }

    private static double[] numbers(Mat matrix) {
        double[] numbers = new double[(int) matrix.total() * matrix.channels()];
        matrix.get(0, 0, numbers);
        return numbers;
    }
}
