package dev.loupe.api.map;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One of a map's cameras, with its own corrections. A keyframe's bearing is the {@link #model}'s, moved by the
 * {@link #bend}; the {@link #correction} comes on top of that. Immutable.
 */
public final class KeyframeCamera {
    private final int id;
    private final Supplier<Optional<CameraModel>> model;
    private final LensBend bend;
    private final CameraCorrection correction;

    private KeyframeCamera(int id, Supplier<Optional<CameraModel>> model, LensBend bend, CameraCorrection correction) {
        this.id = id;
        this.model = model;
        this.bend = bend;
        this.correction = correction;
    }

    /** With no corrections. The model is asked for only when it is needed, and on any thread. */
    public static KeyframeCamera of(int id, Supplier<Optional<CameraModel>> model) {
        return new KeyframeCamera(id, model, LensBend.NONE, CameraCorrection.NONE);
    }

    public KeyframeCamera withBend(LensBend value) {
        return new KeyframeCamera(id, model, value, correction);
    }

    public KeyframeCamera withCorrection(CameraCorrection value) {
        return new KeyframeCamera(id, model, bend, value);
    }

    /** The keyframes with one id share the camera and its corrections. */
    public int id() {
        return id;
    }

    /** Empty if the map does not describe it. */
    public Optional<CameraModel> model() {
        return model.get();
    }

    /** What its keyframes' bearings have had, and what further features of those keyframes must be given. */
    public LensBend bend() {
        return bend;
    }

    /** What a refinement has found beyond that, and under which it has adjusted the map. */
    public CameraCorrection correction() {
        return correction;
    }
}
