package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Photo;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.opencv.core.Mat;

/**
 * The newest frame, with a track for each landmark of its keyframe: from where that saw it to where the pose puts it.
 *
 * @param tracks two places for each, as shares of the picture's width and height
 */
record CurrentFrame(Frame frame, int inliers, double[] tracks) {
    private static final double MAX_PIXELS = 300_000;
    private static final int JPEG_QUALITY = 70;

    /** Must be called on the frame loop's thread. */
    static CurrentFrame of(Frame frame, Optional<FramePose> pose, MapView map, CameraModel camera) {
        DoubleStream.Builder tracks = DoubleStream.builder();
        pose.ifPresent(known -> {
            Pose cameraFromWorld = known.worldFromCamera(map).inverse();
            // A frame that is its own keyframe would show tracks of no length.
            boolean own = map.keyframe(known.keyframe()).frame() == frame.index()
                    && known.keyframe() > map.mapOf(known.keyframe());
            int keyframe = own ? known.keyframe() - 1 : known.keyframe();
            Keypoints seen = map.keyframe(keyframe).features().keypoints();
            double[] pixel = new double[2];
            for (int i = 0; i < seen.size(); i++) {
                int landmark = map.landmarkAt(keyframe, i);
                if (landmark != MapView.NONE
                        && camera.project(cameraFromWorld.apply(map.pointInWorld(landmark)), pixel)) {
                    tracks.add(seen.x(i) / (double) camera.width()).add(seen.y(i) / (double) camera.height());
                    tracks.add(pixel[0] / camera.width()).add(pixel[1] / camera.height());
                }
            }
        });
        return new CurrentFrame(
                frame, pose.map(FramePose::inliers).orElse(0), tracks.build().toArray());
    }

    JsonNode toJson() {
        Photo photo = OpenCv.photoOf(frame);
        try (Mats mats = new Mats()) {
            Mat small = OpenCv.shrink(mats.own(OpenCv.toMat(photo)), MAX_PIXELS, mats);
            ObjectNode json = JsonNodeFactory.instance.objectNode();
            return json.put("frame", frame.index())
                    .put("inliers", inliers)
                    .put("jpeg", Page.base64(OpenCv.toJpeg(small, JPEG_QUALITY)))
                    .put("tracks", Page.floats(Arrays.stream(tracks)));
        }
    }
}
