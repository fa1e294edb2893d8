DROP PROCEDURE _minstation_overload;
