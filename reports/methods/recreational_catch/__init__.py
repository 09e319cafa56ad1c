"""The paper and the exports of recreational_catch."""
