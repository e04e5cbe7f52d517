package dev.loupe.cli.eval;

import java.util.Locale;

/** The figures of a score. */
public enum Figure {
    COVERAGE("share of the true poses that have an estimate"),
    ATE_SIM3("m, RMS position error after the best similarity"),
    ATE_SE3("m, the same without scaling: for metric output"),
    T_REL("%, drift over 100-800 m, unscaled"),
    T_REL_SIM3("%, the same after one global scale"),
    R_REL("deg per 100 m, rotation drift"),
    ROT_RMSE("deg, RMS orientation error after the best common rotation"),
    LENGTH_ERR("%, error of the distance travelled, unscaled"),
    RPE_TRANS("m, RMS error of the step from one pose to the next, unscaled"),
    RPE_TRANS_SIM3("m, the same after one global scale"),
    RPE_ROT("deg, RMS error of the turn from one pose to the next");

    private final String meaning;

    Figure(String meaning) {
        this.meaning = meaning;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Empty for a share. */
    public String unit() {
        return this == COVERAGE ? "" : meaning.substring(0, meaning.indexOf(','));
    }

    public String meaning() {
        return meaning;
    }
}
