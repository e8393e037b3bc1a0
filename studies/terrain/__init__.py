"""From a DEM to maps, houses and sections."""
