"""The methods. Each turns a case into a result; `solve` picks one."""
