import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from filing_gen.render.cache import Cache, digest, user_cache

KEY, OTHER = digest("one"), digest("two")


def test_what_is_put_comes_back_under_its_own_key(tmp_path):
    cache = Cache(tmp_path / "new")
    cache.put(KEY, b"content")
    assert (cache.get(KEY), cache.get(OTHER)) == (b"content", None)


def test_pieces_do_not_run_together():
    assert digest("ab", "c") != digest("a", "bc")


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"?", lambda b: b + b"\0"])
def test_a_damaged_entry_is_a_miss_until_it_is_put_again(tmp_path, damage):
    cache = Cache(tmp_path)
    cache.put(KEY, b"content")
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.get(KEY) is None
    cache.put(KEY, b"content")
    assert cache.get(KEY) == b"content"


def test_an_entry_under_another_name_is_a_miss(tmp_path):
    Cache(tmp_path).put(KEY, b"content")
    (tmp_path / f"{KEY}.entry").rename(tmp_path / f"{OTHER}.entry")
    assert Cache(tmp_path).get(OTHER) is None


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path):
    (tmp_path / "file").touch()
    cache = Cache(tmp_path / "file" / "cache")
    cache.put(KEY, b"content")
    cache.trim()
    assert cache.get(KEY) is None


def test_trimming_drops_what_was_used_longest_ago_and_nothing_of_the_users(tmp_path):
    cache, keys = Cache(tmp_path, most_bytes=3500), [digest(str(n)) for n in range(5)]
    (tmp_path / "notes.txt").write_bytes(bytes(9000))
    for age, key in enumerate(keys):
        cache.put(key, bytes(1000))
        os.utime(tmp_path / f"{key}.entry", (age, age))
    cache.get(keys[0])
    cache.trim()
    assert [cache.get(key) is not None for key in keys] == [True, False, False, True, True]
    assert (tmp_path / "notes.txt").exists()


def test_readers_never_see_half_an_entry(tmp_path):
    cache, versions = Cache(tmp_path, most_bytes=0), [bytes([n]) * 200_000 for n in range(4)]

    def churn(content):
        for _ in range(25):
            cache.put(KEY, content)
            assert cache.get(KEY) in (None, *versions)
            cache.trim()

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(churn, versions))


def test_tests_have_a_cache_of_their_own(tmp_path_factory):
    assert user_cache().folder.is_relative_to(tmp_path_factory.getbasetemp())
