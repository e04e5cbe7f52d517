package dev.loupe.formats;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The calibration formats. */
public final class FormatsPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(
                CameraJson.class,
                BasaltCalibration.class,
                ColmapCalibration.class,
                DsoCalibration.class,
                VinsCalibration.class,
                GyroflowCalibration.class,
                OpenIccCalibration.class,
                MetashapeCalibration.class,
                NerfstudioCalibration.class,
                OstCalibration.class,
                OcamCalibration.class,
                OpenCvCalibration.class,
                StellaCalibration.class,
                TumCalibration.class,
                KittiCalibration.class,
                EurocCalibration.class,
                KalibrCalibration.class,
                LadybugCalibration.class,
                OrbSlamCalibration.class,
                MatrixCalibration.class);
    }
}
