"""Joins the models to demography. Every write is one named, atomic function, told who acts."""
