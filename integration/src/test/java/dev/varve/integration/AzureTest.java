package dev.varve.integration;

import dev.varve.policy.Store;

class AzureTest extends CloudTest {
    AzureTest() {
        super(Store.Service.AZURE);
    }
}
