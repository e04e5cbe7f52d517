package dev.loupe.runtime.internal.map;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Observations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Features and descriptors as little-endian bytes. */
final class Blobs {
    /** x, y, scale, response, diameter and angle; then the bearing's x, y and z, and sigma. */
    private static final int FEATURE_FLOATS = 10;

    private static final int KEYPOINT_FLOATS = 6;
    private static final int OBSERVATION_BYTES = Integer.BYTES + 2 * Float.BYTES;

    private Blobs() {}

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    static byte[] of(Features features) {
        ByteBuffer out = ByteBuffer.allocate(Float.BYTES * FEATURE_FLOATS * features.size());
        out.order(ByteOrder.LITTLE_ENDIAN);
        Keypoints points = features.keypoints();
        for (int i = 0; i < features.size(); i++) {
            Vec3 bearing = features.bearing(i);
            putKeypoint(points, i, out);
            out.putFloat((float) bearing.x()).putFloat((float) bearing.y()).putFloat((float) bearing.z());
            out.putFloat((float) features.sigma(i));
        }
        return out.array();
    }

    static byte[] of(Keypoints points) {
        ByteBuffer out = ByteBuffer.allocate(Float.BYTES * KEYPOINT_FLOATS * points.size());
        out.order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < points.size(); i++) {
            putKeypoint(points, i, out);
        }
        return out.array();
    }

    private static void putKeypoint(Keypoints points, int i, ByteBuffer out) {
        out.putFloat(points.x(i)).putFloat(points.y(i)).putFloat(points.scale(i));
        out.putFloat(points.response(i)).putFloat(points.diameter(i)).putFloat(points.angle(i));
    }

    static Keypoints keypoints(byte[] blob) {
        return keypoints(floats(blob), KEYPOINT_FLOATS);
    }

    private static Keypoints keypoints(float[] all, int stride) {
        Keypoints.Builder points = Keypoints.builder();
        for (int at = 0; at + stride <= all.length; at += stride) {
            points.addBlob(all[at], all[at + 1], all[at + 2], all[at + 3], all[at + 4], all[at + 5]);
        }
        return points.build();
    }

    static Features features(byte[] blob, Descriptors descriptors) {
        float[] all = floats(blob);
        float[] rays = new float[4 * (all.length / FEATURE_FLOATS)];
        for (int i = 0; i < all.length / FEATURE_FLOATS; i++) {
            System.arraycopy(all, FEATURE_FLOATS * i + KEYPOINT_FLOATS, rays, 4 * i, 4);
        }
        return Features.ofRays(keypoints(all, FEATURE_FLOATS), descriptors, rays);
    }

    /** Each as its feature, x and y. */
    static byte[] of(Observations seen) {
        ByteBuffer out = ByteBuffer.allocate(OBSERVATION_BYTES * seen.size());
        out.order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < seen.size(); i++) {
            out.putInt(seen.feature(i)).putFloat(seen.x(i)).putFloat(seen.y(i));
        }
        return out.array();
    }

    static Observations observations(byte[] blob) {
        ByteBuffer in = littleEndian(blob);
        int[] features = new int[blob.length / OBSERVATION_BYTES];
        float[] pixels = new float[2 * features.length];
        for (int i = 0; i < features.length; i++) {
            features[i] = in.getInt();
            pixels[2 * i] = in.getFloat();
            pixels[2 * i + 1] = in.getFloat();
        }
        return new Observations(features, pixels);
    }

    /** A float is kept as a 16-bit count of 1/16384, which loses nothing. */
    static byte[] of(Descriptors rows) {
        int bytesEach = rows.isBinary() ? Long.BYTES : Short.BYTES;
        ByteBuffer out = ByteBuffer.allocate(rows.size() * rows.length() * bytesEach);
        out.order(ByteOrder.LITTLE_ENDIAN);
        for (int row = 0; row < rows.size(); row++) {
            for (int i = 0; i < rows.length(); i++) {
                if (rows.isBinary()) {
                    out.putLong(rows.word(row, i));
                } else {
                    out.putShort((short) Math.scalb(rows.value(row, i), 14));
                }
            }
        }
        return out.array();
    }

    static Descriptors descriptors(byte[] blob, boolean binary, int length) {
        ByteBuffer in = littleEndian(blob);
        if (binary) {
            long[] words = new long[blob.length / Long.BYTES];
            in.asLongBuffer().get(words);
            return Descriptors.ofBits(words, length);
        }
        float[] values = new float[blob.length / Short.BYTES];
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.scalb((float) in.getShort(), -14);
        }
        return Descriptors.ofFloats(values, length);
    }

    private static float[] floats(byte[] blob) {
        float[] values = new float[blob.length / Float.BYTES];
        littleEndian(blob).asFloatBuffer().get(values);
        return values;
    }
}
