package dev.loupe.maps;

import dev.loupe.api.map.MapStore;
import dev.loupe.testkit.MapStoreContract;

class MetricStoreTest extends MapStoreContract {
    @Override
    protected MapStore mapStore() {
        return new MetricStore();
    }
}
