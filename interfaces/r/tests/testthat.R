testthat::test_check("foodweb")
