from grader.framework.findings import compose


def test_a_parameter_is_never_taken_for_markup():
    assert compose("Not `{member}`.", {"member": "`{x}"}) == [("Not ", False), ("`{x}", True), (".", False)]
