apiVersion: v1
kind: Service
metadata:
  name: fairseat-dask
spec:
  selector:
    app.kubernetes.io/name: fairseat-dask
    app.kubernetes.io/component: scheduler
  ports:
    - name: scheduler
      port: 8786
