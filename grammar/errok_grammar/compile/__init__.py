"""From a grammar without errors to what the engine and the editor features run on."""
