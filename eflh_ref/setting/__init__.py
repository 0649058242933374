"""The paper's section 2: the game, its domains and its losses."""
