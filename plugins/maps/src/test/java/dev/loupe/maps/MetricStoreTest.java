package dev.loupe.maps;

import dev.loupe.api.map.MapStore;

class MetricStoreTest extends MapStoreContract {
    @Override
    MapStore create() {
        return new MetricStore();
    }
}
